import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';

import type { ExperimentInfo } from '../../generated/lab_pb';
import { sceneText } from '../../text/scene_words';
import { Icon, IconButton } from '../../widgets/icon';
import type { WatchedRoom } from '../model/watched_room';
import { ScopeSwitch } from '../panels/scope_switch';
import { text as common } from '../text';
import { Confirmation, Dialog } from '../widgets/dialog';
import { dropDraft, type FileDraft, keptDrafts } from './drafts';
import { ExperimentCard } from './experiment_card';
import { ExperimentFiles } from './experiment_files';
import { exampleFile } from './format_help';
import { PictureStudio } from './picture_studio';
import { text } from './text';

/** The teachers' own files come first, and then the topics in the server's order. */
function byTopic(experiments: readonly ExperimentInfo[]): [string, ExperimentInfo[]][] {
  const topics = new Map<string, ExperimentInfo[]>([[text.ownFiles, []]]);
  for (const each of experiments) {
    const topic = each.builtIn ? sceneText(each.topic) || text.otherTopic : text.ownFiles;
    topics.set(topic, [...(topics.get(topic) ?? []), each]);
  }
  return [...topics].filter(([, members]) => members.length > 0);
}

/** All the experiments, with pictures, to put on a bench or to edit. */
export function Gallery(props: {
  room: WatchedRoom;
  onEdit: (draft: FileDraft) => void;
  onClose: () => void;
}): JSX.Element {
  const { room, onEdit, onClose } = props;
  const { session } = room;
  const files = new ExperimentFiles(session);
  const studio = useMemo(() => new PictureStudio(session.token), [session]);
  const filePicker = useRef<HTMLInputElement>(null);
  const [failure, setFailure] = useState('');
  const [question, setQuestion] = useState<{ action: string; words: string; yes: () => void }>();
  const attempt = (work: Promise<unknown>) => {
    setFailure('');
    work.catch((error: Error) => setFailure(error.message));
  };
  useEffect(() => {
    attempt(session.listExperiments());
    return () => studio.close();
  }, [studio]);

  const choose = ({ id }: ExperimentInfo) => {
    onClose();
    void room.instructBenches({ case: 'chooseExperiment', value: { experiment: id } });
  };
  const load = ({ currentTarget: picker }: JSX.TargetedEvent<HTMLInputElement>) => {
    const file = picker.files?.[0];
    if (file) attempt(files.load(file).then(onEdit));
    // The same file may be picked again, after it has been mended.
    picker.value = '';
  };
  const fileActions = (experiment: ExperimentInfo) => {
    const title = sceneText(experiment.title);
    const askToDelete = () =>
      setQuestion({
        action: text.delete,
        words: text.deleteQuestion(title),
        yes: () => attempt(files.delete(experiment)),
      });
    return experiment.builtIn ? (
      <button
        aria-label={text.actionOn(text.copy, title)}
        onClick={() => attempt(files.copy(experiment).then(onEdit))}
      >
        <Icon name="copy" />
        {text.copy}
      </button>
    ) : (
      <>
        <IconButton
          icon="edit"
          label={text.actionOn(text.edit, title)}
          onClick={() => attempt(files.edit(experiment).then(onEdit))}
        />
        <IconButton
          icon="download"
          label={text.actionOn(common.download, title)}
          onClick={() => attempt(files.download(experiment))}
        />
        <IconButton icon="trash" label={text.actionOn(text.delete, title)} onClick={askToDelete} />
      </>
    );
  };
  const askToDiscard = (draft: FileDraft) =>
    setQuestion({
      action: text.discard,
      words: text.discardQuestion(`${draft.id}.toml`),
      yes: () => dropDraft(draft),
    });

  return (
    <Dialog title={text.galleryTitle} class="gallery" onClose={onClose}>
      <div class="toolbar">
        <span>{text.putOn}</span>
        <ScopeSwitch room={room} />
        <input ref={filePicker} type="file" accept=".toml,.txt" hidden onChange={load} />
        <button class="apart" onClick={() => filePicker.current?.click()}>
          <Icon name="upload" />
          {text.loadFile}
        </button>
        <button onClick={() => onEdit(files.draftOf('my_experiment', exampleFile))}>
          <Icon name="plus" />
          {text.writeNew}
        </button>
      </div>
      {failure && <p role="alert">{common.notDone(failure)}</p>}
      <div class="topics">
        {keptDrafts().map((draft) => (
          <div key={draft.key} class="toolbar unsaved" data-draft={draft.id}>
            <span>
              {text.notSaved}: <b>{draft.id}.toml</b>
            </span>
            <button class="apart" onClick={() => onEdit(draft)}>
              {text.resume}
            </button>
            <button onClick={() => askToDiscard(draft)}>{text.discard}</button>
          </div>
        ))}
        {byTopic(session.experiments).map(([topic, experiments]) => (
          <section key={topic} aria-label={topic} style={{ '--cards': experiments.length }}>
            <h3>{topic}</h3>
            <ul>
              {experiments.map((experiment) => (
                <ExperimentCard
                  key={experiment.id}
                  experiment={experiment}
                  studio={studio}
                  current={experiment.id === room.bench?.info.experiment}
                  onChoose={() => choose(experiment)}
                >
                  {fileActions(experiment)}
                </ExperimentCard>
              ))}
            </ul>
          </section>
        ))}
      </div>
      {question && (
        <Confirmation
          action={question.action}
          question={question.words}
          onConfirm={question.yes}
          onClose={() => setQuestion(undefined)}
        />
      )}
    </Dialog>
  );
}
