import { call } from '../../connection/call';
import { type ExperimentInfo, LabService } from '../../generated/lab_pb';
import { saveFile } from '../../widgets/save_file';
import type { RoomContext } from '../model/room_context';
import { dropDraft, type FileDraft, keepDraft, keptDrafts, makeDraft } from './drafts';
import { byteCount, decodeFile, freeId, idOfFileName, isFileId, mostTextBytes } from './file_text';
import { text } from './text';

/** A file of up to this size is opened, so that it can be shortened in the editor. */
const mostOpenedBytes = 200_000;

export function downloadText(id: string, source: string): void {
  saveFile(`${id || 'experiment'}.toml`, [new TextEncoder().encode(source)]);
}

/** Why the server cannot be sent this text, if it cannot. */
export function lengthProblem(source: string): string | undefined {
  const bytes = byteCount(source);
  return bytes > mostTextBytes ? text.tooLong(bytes.toLocaleString('en')) : undefined;
}

/** What a teacher does with experiments' files. Each method rejects with a reason to show. */
export class ExperimentFiles {
  constructor(private readonly session: RoomContext) {}

  /** A draft with an id of its own. Nothing is kept of it until it is changed. */
  draftOf(wantedId: string, source: string): FileDraft {
    const taken = [...this.session.experiments, ...keptDrafts()].map(({ id }) => id);
    return makeDraft(freeId(wantedId, taken), source);
  }

  async copy({ id }: ExperimentInfo): Promise<FileDraft> {
    return this.draftOf(`my_${id}`.slice(0, 40), await this.read(id));
  }

  /** Unsaved changes to the file are taken up again. */
  async edit({ id }: ExperimentInfo): Promise<FileDraft> {
    const unsaved = keptDrafts().find(({ savedId }) => savedId === id);
    return unsaved ?? makeDraft(id, await this.read(id), id);
  }

  /** It may have the id of a teacher's file, of which it is then probably a newer version. */
  async load(file: File): Promise<FileDraft> {
    if (file.size > mostOpenedBytes) throw new Error(text.fileTooLarge(file.name));
    const source = decodeFile(new Uint8Array(await file.arrayBuffer()));
    if (source === undefined) throw new Error(text.notText(file.name));
    const builtIn = this.session.experiments.filter((each) => each.builtIn).map(({ id }) => id);
    const draft = makeDraft(freeId(idOfFileName(file.name), builtIn), source);
    keepDraft(draft);
    return draft;
  }

  async download({ id }: ExperimentInfo): Promise<void> {
    downloadText(id, await this.read(id));
  }

  async delete({ id }: ExperimentInfo): Promise<void> {
    await call(LabService.method.deleteExperimentFile, { id }, this.session.token);
    await this.session.listExperiments();
  }

  /** Whether saving would write over another of the teachers' files. */
  async wouldReplace({ id, savedId }: FileDraft): Promise<boolean> {
    await this.session.listExperiments();
    return id !== savedId && this.session.experiments.some((it) => it.id === id && !it.builtIn);
  }

  async save(draft: FileDraft): Promise<void> {
    const { id, text: source } = draft;
    if (!isFileId(id)) throw new Error(text.badName);
    if (this.session.experiments.some((each) => each.id === id && each.builtIn)) {
      throw new Error(text.builtInName(id));
    }
    const tooLong = lengthProblem(source);
    if (tooLong) throw new Error(tooLong);
    await call(LabService.method.saveExperimentFile, { id, text: source }, this.session.token);
    await this.session.listExperiments();
    // What was typed while the call was on its way is still unsaved.
    const kept = keptDrafts().find(({ key }) => key === draft.key);
    if (kept?.text === source && kept.id === id) dropDraft(draft);
  }

  private async read(id: string): Promise<string> {
    return (await call(LabService.method.getExperimentFile, { id }, this.session.token)).text;
  }
}
