import type { MessageInitShape } from '@bufbuild/protobuf';

import { call } from '../../connection/call';
import {
  type ListStudyPlansResponse,
  type SteerStudyRequestSchema,
  type StudyProgress,
  StudyService,
  type StudySummary,
} from '../../generated/study_pb';
import { saveFile } from '../../widgets/save_file';
import type { WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { studyText } from './text';

type Steering = MessageInitShape<typeof SteerStudyRequestSchema>['command'];

const { method } = StudyService;
const mostFileBytes = 15_000;

/** A file's text, in any encoding that an editor marks. It throws rather than guess. */
async function textOf(file: File): Promise<string> {
  const tooLarge = new Error(studyText.tooLarge(file.name, mostFileBytes));
  if (file.size > 2 * mostFileBytes) throw tooLarge;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  let content: string;
  try {
    content = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(studyText.notUnicode(file.name));
  }
  if (new Blob([content]).size > mostFileBytes) throw tooLarge;
  return content;
}

/** What the server has said about studies, and what the instructor asks of them. */
export class StudyDesk {
  /** Nothing until the server has answered. */
  catalogue: ListStudyPlansResponse | undefined;
  running: StudyProgress | undefined;
  kept: StudySummary[] = [];
  /** On the last thing that was asked. A toast would lie behind the dialog. */
  remark: { message: string; failed: boolean } | undefined;
  private readonly token: string;
  /** Calls go one at a time, so that an old answer never replaces a newer one. */
  private queue = Promise.resolve();
  private waiting = 0;

  constructor(readonly room: WatchedRoom) {
    this.token = room.session.token;
  }

  refresh(): void {
    this.attempt(() => Promise.resolve());
  }

  /** A failure is left unsaid: the console already shows a lost connection. */
  poll(): void {
    if (this.waiting === 0) this.enqueue(() => this.readProgress().catch(() => undefined));
  }

  start(plan: string, seed: number): void {
    const request = { room: this.room.name, plan, seed, personIds: [...this.room.picked] };
    this.attempt(() => call(method.startStudy, request, this.token));
  }

  steer(command: Steering): void {
    this.attempt(() => call(method.steerStudy, { room: this.room.name, command }, this.token));
  }

  download(id: string): void {
    this.attempt(async () => {
      const { fileName, csv } = await call(method.exportStudy, { id }, this.token);
      saveFile(fileName, [csv]);
      this.remark = { message: text.saved(fileName), failed: false };
    });
  }

  erase(id: string): void {
    this.attempt(() => call(method.deleteStudy, { id }, this.token));
  }

  load(file: File): void {
    this.attempt(async () => {
      const request = { fileName: file.name, text: await textOf(file) };
      await call(method.loadStudyFile, request, this.token);
      this.remark = { message: studyText.loaded(file.name), failed: false };
    });
  }

  private async readProgress(): Promise<void> {
    this.running = (await call(method.getStudy, { room: this.room.name }, this.token)).study;
  }

  private attempt(work: () => Promise<unknown>): void {
    this.enqueue(async () => {
      this.remark = undefined;
      try {
        await work();
        await this.readProgress();
        this.kept = (await call(method.listStudies, {}, this.token)).studies;
        this.catalogue = await call(method.listStudyPlans, {}, this.token);
      } catch (error) {
        this.remark = { message: text.notDone((error as Error).message), failed: true };
      }
    });
  }

  private enqueue(work: () => Promise<void>): void {
    this.waiting++;
    this.queue = this.queue.then(work).then(() => {
      this.waiting--;
      this.room.session.changed();
    });
  }
}
