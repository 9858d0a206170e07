import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import type { StudyPlanInfo } from '../../generated/study_pb';
import { sceneText } from '../../text/scene_words';
import type { StudyDesk } from './desk';
import { studyText } from './text';

export function StartForm(props: { desk: StudyDesk; plans: StudyPlanInfo[] }): JSX.Element {
  const { desk, plans } = props;
  const [chosen, setChosen] = useState(plans.at(0)?.id ?? '');
  const [seed, setSeed] = useState('');
  const unworded = plans.find(({ id }) => id === chosen)?.unworded ?? [];
  const picked = desk.room.picked.size;
  const start = (event: Event) => {
    event.preventDefault();
    desk.start(chosen, Number(seed));
  };
  return (
    <form onSubmit={start}>
      <ul class="rows">
        {plans.map(({ id, title, steps, groups }) => (
          <li key={id}>
            <label>
              <input
                type="radio"
                name="plan"
                value={id}
                checked={id === chosen}
                onChange={() => setChosen(id)}
              />
              <span>
                {sceneText(title)}
                <small>{steps.map(sceneText).join(' → ')}</small>
                <small>{groups.map(({ name, solver }) => `${name}: ${solver}`).join(' · ')}</small>
              </span>
            </label>
          </li>
        ))}
      </ul>
      {unworded.length > 0 && <p class="caution">{studyText.unworded(unworded.join(', '))}</p>}
      <footer>
        <label class="field">
          {studyText.seed}
          <input
            inputMode="numeric"
            pattern="[0-9]{0,9}"
            placeholder={studyText.random}
            value={seed}
            onInput={(event) => setSeed(event.currentTarget.value)}
          />
        </label>
        <button class="primary">
          {picked > 0 ? studyText.startFor(picked) : studyText.startForAll}
        </button>
      </footer>
    </form>
  );
}
