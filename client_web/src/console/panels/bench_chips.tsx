import type { JSX } from 'preact';

import type { BenchInfo } from '../../generated/scene_pb';
import { awaitsRelease } from '../../room/run_state';
import { Icon } from '../../widgets/icon';
import { cssColor } from '../format';
import type { WatchedRoom } from '../model/watched_room';
import { text } from '../text';

/** A button for each bench, which chooses it and shows at a glance how it stands. */
export function BenchChips({ room }: { room: WatchedRoom }): JSX.Element {
  return (
    <div class="bench-chips">
      {[...room.mirror.benches].map(([id, bench]) => (
        <BenchChip key={id} room={room} id={id} info={bench.info} />
      ))}
    </div>
  );
}

function BenchChip(props: { room: WatchedRoom; id: number; info: BenchInfo }): JSX.Element {
  const { room, id, info } = props;
  const label = [
    text.bench(id),
    info.paused && text.paused,
    info.locked && text.locked,
    awaitsRelease(info) && text.waiting,
    info.fault && text.stopped,
  ]
    .filter(Boolean)
    .join(', ');
  const mark = info.fault ? 'warning' : awaitsRelease(info) ? 'latch' : info.paused && 'pause';
  return (
    <button
      data-bench={id}
      style={{ '--color': cssColor(info.color) }}
      title={label}
      aria-label={label}
      aria-pressed={id === room.benchId}
      onClick={() => room.showBench(id)}
    >
      {id}
      {mark && <Icon name={mark} />}
      {info.locked && <Icon name="lock" />}
    </button>
  );
}
