import type { JSX } from 'preact';

import type { WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { Segments } from '../widgets/choices';

/** Whether the controls act on the chosen bench or on all. */
export function ScopeSwitch({ room }: { room: WatchedRoom }): JSX.Element {
  return (
    <Segments
      label={text.scope}
      choices={[
        { value: false, label: text.bench(room.benchId) },
        { value: true, label: text.allBenches },
      ]}
      value={room.allBenches}
      onChoose={(all) => room.session.change(() => (room.allBenches = all))}
    />
  );
}
