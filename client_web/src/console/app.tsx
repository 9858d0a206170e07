import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import { Icon } from '../widgets/icon';
import { ExperimentDialogs } from './experiments/experiment_dialogs';
import type { InstructorSession } from './model/instructor_session';
import type { WatchedRoom } from './model/watched_room';
import { BenchPanel } from './panels/bench_panel';
import { Charts } from './panels/charts';
import { ClassActions } from './panels/class_actions';
import { JoinCard } from './panels/join_card';
import { LatencyPanel } from './panels/latency_panel';
import { NotebookPanel } from './panels/notebook_panel';
import { NewRoomForm } from './panels/rooms';
import { Roster } from './panels/roster';
import { isCutOff, TopBar } from './panels/top_bar';
import { Stage } from './stage/stage';
import { text } from './text';

export function App(props: { session: InstructorSession; onSignOut: () => void }): JSX.Element {
  const { session } = props;
  const { room, toast } = session;
  return (
    <div class={isCutOff(session) ? 'console cut-off' : 'console'}>
      <TopBar session={session} onSignOut={props.onSignOut} />
      {room ? (
        <RoomPage key={room.serial} room={room} />
      ) : (
        <main class="centred card">
          <h1>{text.noRooms}</h1>
          <p class="muted">{text.noRoomsHint}</p>
          <NewRoomForm session={session} />
        </main>
      )}
      <div class="toasts" role="status">
        {isCutOff(session) && (
          <p class="toast warning">
            <Icon name="warning" />
            {text.connectionLost}
          </p>
        )}
        {toast && <p class={toast.failed ? 'toast failed' : 'toast'}>{toast.message}</p>}
      </div>
    </div>
  );
}

const sidePanels = { benches: BenchPanel, notebook: NotebookPanel, latency: LatencyPanel };

function RoomPage({ room }: { room: WatchedRoom }): JSX.Element {
  const [tab, setTab] = useState<keyof typeof sidePanels>('benches');
  const SidePanel = sidePanels[tab];
  return (
    <main class={tab === 'notebook' ? 'room with-notebook' : 'room'}>
      <section class="card class" aria-label={text.students}>
        <Roster room={room} />
        <ClassActions room={room} />
      </section>
      <Stage room={room} />
      <Charts room={room} />
      <div class="side">
        {tab !== 'notebook' && <JoinCard room={room} />}
        <section class="card controls" aria-label={text[tab]}>
          <nav class="tabs">
            {(['benches', 'notebook', 'latency'] as const).map((name) => (
              <button aria-pressed={tab === name} onClick={() => setTab(name)}>
                {text[name]}
              </button>
            ))}
          </nav>
          <SidePanel room={room} />
        </section>
      </div>
      <ExperimentDialogs room={room} />
    </main>
  );
}
