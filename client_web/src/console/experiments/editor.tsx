import type { JSX, RefObject } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';

import { Icon } from '../../widgets/icon';
import type { WatchedRoom } from '../model/watched_room';
import { text as common } from '../text';
import { Confirmation, Dialog } from '../widgets/dialog';
import { type FileDraft, keepDraft, keptDrafts, outlastsPage } from './drafts';
import { downloadText, ExperimentFiles, lengthProblem } from './experiment_files';
import { LivePreview } from './live_preview';
import { PreviewPane } from './preview_pane';
import { goToLine, SourceArea } from './source_area';
import { text } from './text';

/** What the server makes of the text. */
function Verdict(props: {
  source: string;
  preview: LivePreview;
  area: RefObject<HTMLTextAreaElement>;
}): JSX.Element {
  const { mistake, failure, checking } = props.preview;
  const problem = lengthProblem(props.source) ?? mistake?.message;
  if (problem === undefined && !failure) {
    return (
      <p class="verdict muted" role="status">
        {checking ? text.checking : text.noMistakes}
      </p>
    );
  }
  const line = problem === mistake?.message ? (mistake?.line ?? 0) : 0;
  return (
    <p class="verdict fault" role="alert">
      {line > 0 && (
        <button title={text.goToLine} onClick={() => goToLine(props.area.current!, line)}>
          {text.line(line)}
        </button>
      )}
      {problem ?? text.noPreview(failure)}
    </p>
  );
}

/** An experiment's file beside its live preview. Closing it keeps unsaved text as a draft. */
export function Editor(props: {
  room: WatchedRoom;
  opened: FileDraft;
  onClose: () => void;
  /** Called when the file has been saved and is going to the bench. */
  onPut: () => void;
}): JSX.Element {
  const { room } = props;
  const { session } = room;
  const files = new ExperimentFiles(session);
  const area = useRef<HTMLTextAreaElement>(null);
  const [draft, setDraft] = useState(props.opened);
  const [saving, setSaving] = useState(false);
  const [failure, setFailure] = useState('');
  const [replacing, setReplacing] = useState<{ put: boolean }>();
  const preview = useMemo(() => new LivePreview(session.token, () => session.changed()), [session]);
  useEffect(() => () => preview.close(), [preview]);
  useEffect(() => preview.setText(draft.text), [preview, draft.text]);

  const edit = (changes: Partial<FileDraft>) => {
    keepDraft({ ...draft, ...changes });
    setDraft({ ...draft, ...changes });
    setFailure('');
  };
  const save = async (put: boolean, mayReplace = false) => {
    if (saving) return;
    setSaving(true);
    setFailure('');
    try {
      if (!mayReplace && (await files.wouldReplace(draft))) return setReplacing({ put });
      await files.save(draft);
      setDraft((newest) => ({ ...newest, savedId: draft.id }));
      if (!put) return;
      props.onPut();
      const value = { experiment: draft.id };
      await room.instruct({ case: 'chooseExperiment', value }, room.benchId);
    } catch (error) {
      setFailure((error as Error).message);
    } finally {
      setSaving(false);
    }
  };

  const unsaved = useMemo(() => keptDrafts().some(({ key }) => key === draft.key), [draft]);
  const keptWhere = outlastsPage(draft) ? text.keptHere : text.keptInPage;
  return (
    <Dialog title={text.editorTitle} class="editor" onClose={props.onClose}>
      <div class="editor-panes">
        <div class="source-pane">
          <SourceArea
            area={area}
            source={draft.text}
            markedLine={preview.mistake?.line ?? 0}
            onEdit={(source) => edit({ text: source })}
          />
          <Verdict source={draft.text} preview={preview} area={area} />
        </div>
        <PreviewPane preview={preview} />
      </div>
      {failure && <p role="alert">{common.notDone(failure)}</p>}
      <div class="toolbar">
        <label class="file-name">
          {text.fileName}
          <input
            autocapitalize="off"
            spellcheck={false}
            value={draft.id}
            onInput={(event) => edit({ id: event.currentTarget.value })}
          />
        </label>
        <small class="save-state">{unsaved ? keptWhere : draft.savedId && text.saved}</small>
        <button class="apart" onClick={() => downloadText(draft.id, draft.text)}>
          <Icon name="download" />
          {common.download}
        </button>
        <button onClick={() => void save(false)}>{text.save}</button>
        <button class="primary" title={common.bench(room.benchId)} onClick={() => void save(true)}>
          {text.saveAndPut}
        </button>
      </div>
      {replacing && (
        <Confirmation
          action={text.replace}
          question={text.replaceQuestion(draft.id)}
          onConfirm={() => void save(replacing.put, true)}
          onClose={() => setReplacing(undefined)}
        />
      )}
    </Dialog>
  );
}
