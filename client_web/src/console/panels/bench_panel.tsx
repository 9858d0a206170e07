import type { JSX } from 'preact';

import type { BenchInfo } from '../../generated/scene_pb';
import { shortest } from '../../text/numbers';
import { useDraft } from '../../widgets/draft';
import { Icon } from '../../widgets/icon';
import { ExperimentChooser } from '../experiments/experiment_chooser';
import type { Command, WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { Segments, Select } from '../widgets/choices';
import { BenchChips } from './bench_chips';
import { BenchSettings } from './bench_settings';
import { groupChoices } from './groups';
import { LatchRow } from './latch_row';
import { MaterialField } from './material_field';
import { ScopeSwitch } from './scope_switch';

export function BenchPanel({ room }: { room: WatchedRoom }): JSX.Element {
  const info = room.bench?.info;
  if (room.mirror.benches.size === 0) {
    return <p class="empty">{room.state.kind === 'open' ? text.noBenches : text.connecting}</p>;
  }
  return (
    <div class="panel">
      <BenchChips room={room} />
      {info && <BenchControls key={room.benchId} room={room} info={info} />}
    </div>
  );
}

function BenchControls({ room, info }: { room: WatchedRoom; info: BenchInfo }): JSX.Element {
  const act = (command: Command) => void room.instructBenches(command);
  // Across benches that differ, no one value is shown, so that any can be chosen for all.
  const infos = room.allBenches ? [...room.mirror.benches.values()].map((b) => b.info) : [info];
  const shared = <Value,>(read: (each: BenchInfo) => Value) =>
    infos.every((each) => read(each) === read(info)) ? read(info) : undefined;
  const paused = shared((each) => each.paused) ?? false;
  const locked = shared((each) => each.locked) ?? false;
  const noise = useDraft(shared((each) => each.noise) ?? false);
  const setNoise = (on: boolean) => {
    noise.edit(on);
    noise.settle(room.instructBenches({ case: 'setNoise', value: { noise: on } }));
  };
  return (
    <>
      <ScopeSwitch room={room} />
      <ExperimentChooser room={room} experiment={shared((each) => each.experiment)} />
      <LatchRow room={room} info={info} infos={infos} />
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
      {info.trueSeconds > 0 && info.trueSeconds !== 1 && (
        <small>{text.trueSeconds(shortest(info.trueSeconds))}</small>
      )}
      <BenchSettings key={info.experiment} room={room} info={info} />
      <label class="setting" title={text.noiseHint}>
        <span>{text.noise}</span>
        <input
          type="checkbox"
          role="switch"
          checked={noise.value}
          onChange={(event) => setNoise(event.currentTarget.checked)}
        />
      </label>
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
    </>
  );
}
