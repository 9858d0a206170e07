import type { JSX } from 'preact';

import type { Action } from '../../notebook/bench_desk';
import { Notebook } from '../../notebook/notebook';
import type { WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { BenchChips } from './bench_chips';

/** The chosen bench's notebook: the very one that its group works in. */
export function NotebookPanel({ room }: { room: WatchedRoom }): JSX.Element {
  const { bench, benchId } = room;
  if (!bench) return <p class="empty">{text.noBenches}</p>;
  const act = (kind: Action) => room.instruct({ case: 'benchAction', value: { kind } }, benchId);
  const measurements = room.mirror.notebooks.get(benchId);
  return (
    <>
      <BenchChips room={room} />
      <Notebook key={benchId} desk={{ bench, measurements, act }} />
    </>
  );
}
