import type { JSX } from 'preact';

import type { BenchInfo } from '../../generated/scene_pb';
import { cssColor, sceneText } from '../format';
import type { Command, WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { Segments, Select } from '../widgets/choices';
import { Icon } from '../widgets/icon';
import { groupChoices } from './groups';
import { MaterialField } from './material_field';
import { ParameterField } from './parameter_field';

export function BenchPanel({ room }: { room: WatchedRoom }): JSX.Element {
  const info = room.bench?.info;
  if (room.mirror.benches.size === 0) {
    return <p class="empty">{room.state.kind === 'open' ? text.noBenches : text.connecting}</p>;
  }
  return (
    <div class="panel">
      <div class="bench-chips">
        {[...room.mirror.benches].map(([id, bench]) => (
          <BenchChip key={id} room={room} id={id} info={bench.info} />
        ))}
      </div>
      {info && <BenchControls key={room.benchId} room={room} info={info} />}
    </div>
  );
}

function BenchChip(props: { room: WatchedRoom; id: number; info: BenchInfo }): JSX.Element {
  const { room, id, info } = props;
  const label = [text.bench(id), info.paused && text.paused, info.locked && text.locked];
  return (
    <button
      data-bench={id}
      style={{ '--color': cssColor(info.color) }}
      aria-label={label.filter(Boolean).join(', ')}
      aria-pressed={id === room.benchId}
      onClick={() => room.showBench(id)}
    >
      {id}
      {info.paused && <Icon name="pause" />}
      {info.locked && <Icon name="lock" />}
    </button>
  );
}

function BenchControls({ room, info }: { room: WatchedRoom; info: BenchInfo }): JSX.Element {
  const { session, benchId } = room;
  const act = (command: Command) => void room.instructBenches(command);
  // Across benches that differ, no one value is shown, so that any can be chosen for all.
  const infos = room.allBenches ? [...room.mirror.benches.values()].map((b) => b.info) : [info];
  const shared = <Value,>(read: (each: BenchInfo) => Value) =>
    infos.every((each) => read(each) === read(info)) ? read(info) : undefined;
  const paused = shared((each) => each.paused) ?? false;
  const locked = shared((each) => each.locked) ?? false;
  return (
    <>
      <Segments
        label={text.scope}
        choices={[
          { value: false, label: text.bench(benchId) },
          { value: true, label: text.allBenches },
        ]}
        value={room.allBenches}
        onChoose={(all) => session.change(() => (room.allBenches = all))}
      />
      <Select
        label={text.experiment}
        choices={session.experiments.map(({ id, title }) => ({
          value: id,
          label: sceneText(title),
        }))}
        value={shared((each) => each.experiment)}
        onChoose={(experiment) => act({ case: 'chooseExperiment', value: { experiment } })}
      />
      <div class="button-row">
        <button onClick={() => act({ case: 'pauseBench', value: { paused: !paused } })}>
          <Icon name={paused ? 'play' : 'pause'} />
          {paused ? text.resume : text.pause}
        </button>
        <button onClick={() => act({ case: 'resetBench', value: {} })}>
          <Icon name="reset" />
          {text.reset}
        </button>
        <button onClick={() => act({ case: 'lockBench', value: { locked: !locked } })}>
          <Icon name="lock" />
          {locked ? text.unlock : text.lock}
        </button>
      </div>
      <div class="setting">
        <span>{text.speed}</span>
        <Segments
          label={text.speed}
          choices={[0.1, 0.25, 0.5, 1].map((value) => ({ value, label: `${value}×` }))}
          value={shared((each) => each.timeScale)}
          onChoose={(timeScale) => act({ case: 'setTimeScale', value: { timeScale } })}
        />
      </div>
      {!room.allBenches && (
        <div class="setting">
          <span>{text.benchGroup}</span>
          <Select
            label={text.benchGroup}
            choices={[{ value: 0, label: text.anyone }, ...groupChoices(room)]}
            value={info.group}
            onChoose={(group) => act({ case: 'setBenchGroup', value: { group } })}
          />
        </div>
      )}
      <MaterialField room={room} />
      {info.parameters.map((parameter) => (
        <ParameterField
          key={`${info.experiment} ${parameter.id}`}
          room={room}
          parameter={parameter}
        />
      ))}
    </>
  );
}
