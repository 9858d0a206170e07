// What the server keeps between studies: their results, and a school's wording.
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';

import { language } from '../../text/language';
import { sceneText } from '../../text/scene_words';
import { Icon } from '../../widgets/icon';
import { saveFile } from '../../widgets/save_file';
import { text } from '../text';
import { Confirmation } from '../widgets/dialog';
import type { StudyDesk } from './desk';
import { studyText } from './text';

export function KeptStudies({ desk }: { desk: StudyDesk }): JSX.Element {
  const [erasing, setErasing] = useState('');
  if (desk.kept.length === 0) return <p class="empty">{studyText.noResults}</p>;
  const dates = new Intl.DateTimeFormat(language(), { dateStyle: 'medium', timeStyle: 'short' });
  return (
    <>
      <ul class="rows">
        {desk.kept.map(({ id, title, room, startedUnixS, ended }) => (
          <li key={id} data-study={id}>
            <span>
              {sceneText(title)}
              <small>
                <bdi>{room}</bdi> · {dates.format(1000 * Number(startedUnixS))}
                {!ended && ` · ${studyText.running}`}
              </small>
            </span>
            <button onClick={() => desk.download(id)}>
              <Icon name="download" />
              {text.downloadCsv}
            </button>
            <button class="danger" onClick={() => setErasing(id)}>
              {studyText.erase}
            </button>
          </li>
        ))}
      </ul>
      {erasing && (
        <Confirmation
          action={studyText.erase}
          question={studyText.eraseQuestion(erasing)}
          onConfirm={() => desk.erase(erasing)}
          onClose={() => setErasing('')}
        />
      )}
    </>
  );
}

export function Questionnaires({ desk }: { desk: StudyDesk }): JSX.Element {
  const chooser = useRef<HTMLInputElement>(null);
  const load = ({ currentTarget: input }: JSX.TargetedEvent<HTMLInputElement>) => {
    const file = input.files?.item(0);
    if (file) desk.load(file);
    input.value = ''; // Or the same file, put right, could not be chosen again.
  };
  return (
    <>
      <p class="muted">{studyText.wordingHint}</p>
      <ul class="rows">
        {desk.catalogue?.questionnaires.map(({ id, title, worded, wordingFile }) => (
          <li key={id} data-questionnaire={id}>
            <span>
              {sceneText(title)}
              <small class={worded ? '' : 'caution'}>
                {worded ? studyText.worded : studyText.notWorded}
              </small>
            </span>
            <button
              onClick={() =>
                saveFile(`${id}-wording.toml`, [new TextEncoder().encode(wordingFile)])
              }
            >
              <Icon name="download" />
              {text.download}
            </button>
          </li>
        ))}
      </ul>
      <footer>
        <input ref={chooser} type="file" accept=".toml,.txt" hidden onChange={load} />
        <button class="primary" onClick={() => chooser.current?.click()}>
          {studyText.load}
        </button>
      </footer>
    </>
  );
}
