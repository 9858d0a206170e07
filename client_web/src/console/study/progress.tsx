import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import type { Person } from '../../generated/person_pb';
import type { SceneText } from '../../generated/scene_pb';
import type { StationProgress, StudyProgress } from '../../generated/study_pb';
import { sceneText } from '../../text/scene_words';
import { Select } from '../widgets/choices';
import { Confirmation } from '../widgets/dialog';
import type { StudyDesk } from './desk';
import { studyText } from './text';

function whereIs(station: StationProgress, steps: SceneText[]): string {
  if (station.stopped) return studyText.stopped;
  if (station.step >= steps.length) return studyText.finished;
  const count = station.itemCount > 0 ? ` ${station.itemsDone + 1}/${station.itemCount}` : '';
  return sceneText(steps[station.step]) + count;
}

function StationRow(props: {
  desk: StudyDesk;
  station: StationProgress;
  steps: SceneText[];
  latecomers: Person[];
}): JSX.Element {
  const { desk, station, steps, latecomers } = props;
  const person = desk.room.mirror.people.get(station.personId);
  const missing = !station.present && !station.stopped && station.step < steps.length;
  const handOver = (personId: number) =>
    desk.steer({ case: 'handOverStation', value: { station: station.station, personId } });
  return (
    <li data-station={station.station}>
      <span>
        <bdi>{person?.name ?? studyText.station(station.station)}</bdi>
        <small>
          {person && studyText.station(station.station)}{' '}
          {missing && <b class="caution">{studyText.absent}</b>}
        </small>
      </span>
      {missing && !person?.connected && latecomers.length > 0 && (
        <Select
          label={studyText.handOver}
          choices={latecomers.map(({ id, name }) => ({ value: id, label: name }))}
          onChoose={handOver}
        />
      )}
      <span>
        <small>
          {whereIs(station, steps)}{' '}
          {station.tasksMissed > 0 && (
            <b class="caution">{studyText.missed(station.tasksMissed)}</b>
          )}
        </small>
        <progress
          aria-label={whereIs(station, steps)}
          max={steps.length}
          value={station.step + station.itemsDone / Math.max(station.itemCount, 1)}
        />
      </span>
    </li>
  );
}

/** How far everyone has come. The server tells the console no answer, and nobody's group. */
export function Progress({ desk, study }: { desk: StudyDesk; study: StudyProgress }): JSX.Element {
  const [ending, setEnding] = useState(false);
  const { stations, plan } = study;
  const steps = plan?.steps ?? [];
  const latecomers = [...desk.room.mirror.people.values()].filter(
    ({ id, connected }) => connected && !stations.some(({ personId }) => personId === id),
  );
  const finished = stations.filter(({ step }) => step >= steps.length).length;
  const groups = (plan?.groups ?? []).map(({ name, size }) => `${name}: ${size}`);
  return (
    <>
      <header>
        <h3>{sceneText(plan?.title)}</h3>
        <small>{[studyText.finishedCount(finished, stations.length), ...groups].join(' · ')}</small>
      </header>
      <ul class="rows">
        {stations.map((station) => (
          <StationRow key={station.station} {...{ desk, station, steps, latecomers }} />
        ))}
      </ul>
      <footer>
        {latecomers.length > 0 && (
          <button onClick={() => desk.steer({ case: 'addParticipants', value: {} })}>
            {studyText.addLatecomers(latecomers.length)}
          </button>
        )}
        <button
          title={studyText.moveOnHint}
          onClick={() => desk.steer({ case: 'moveStudyOn', value: {} })}
        >
          {studyText.moveOn}
        </button>
        <button class="danger" onClick={() => setEnding(true)}>
          {studyText.end}
        </button>
      </footer>
      {ending && (
        <Confirmation
          action={studyText.end}
          question={studyText.endQuestion}
          onConfirm={() => desk.steer({ case: 'endStudy', value: {} })}
          onClose={() => setEnding(false)}
        />
      )}
    </>
  );
}
