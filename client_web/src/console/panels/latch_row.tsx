import type { JSX } from 'preact';

import type { BenchInfo } from '../../generated/scene_pb';
import { awaitsRelease, runStateOf } from '../../room/run_state';
import { sceneText } from '../../text/scene_words';
import { Icon } from '../../widgets/icon';
import type { WatchedRoom } from '../model/watched_room';
import { text } from '../text';

/** Says what the run is doing, and latches or releases it. `infos` are the benches that it acts on. */
export function LatchRow(props: {
  room: WatchedRoom;
  info: BenchInfo;
  infos: BenchInfo[];
}): JSX.Element {
  const { room, info, infos } = props;
  const held = infos.filter(awaitsRelease).length;
  const states = {
    stopped: text.runStopped,
    latched: text.runLatched,
    waiting: text.runWaiting,
    paused: text.runPaused,
    running: text.runRunning,
  };
  const latch = (latched: boolean) =>
    void room.instructBenches({ case: 'latchBench', value: { latched } });
  return (
    <>
      <div class={held > 0 ? 'latch held' : 'latch'}>
        <span role="status">
          {room.allBenches ? text.benchesWaiting(held, infos.length) : states[runStateOf(info)]}
        </span>
        <button
          title={text.latchHint}
          disabled={infos.every(({ latched }) => latched)}
          onClick={() => latch(true)}
        >
          {text.latch}
        </button>
        <button class="primary" disabled={held === 0} onClick={() => latch(false)}>
          {text.release}
        </button>
      </div>
      {info.fault && (
        <p class="fault" role="alert">
          <Icon name="warning" />
          <span>
            {sceneText(info.fault)}
            <small>{text.faultHint}</small>
          </span>
        </p>
      )}
    </>
  );
}
