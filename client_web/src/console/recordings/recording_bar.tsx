import './recordings.css';

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';

import { call } from '../../connection/call';
import {
  type GetStoreStatusResponse,
  RecordingState,
  StoreService,
} from '../../generated/store_pb';
import { Icon, IconButton } from '../../widgets/icon';
import type { InstructorSession } from '../model/instructor_session';
import type { WatchedRoom } from '../model/watched_room';
import { text as common } from '../text';
import { Confirmation, Dialog } from '../widgets/dialog';
import { RecordingsDialog } from './recordings_dialog';
import { clockTime, text } from './text';

const statusEveryMs = 1000;

/** The room's status while it is watched, and a function that asks for it again at once. */
function useStoreStatus(room: WatchedRoom): [GetStoreStatusResponse | undefined, () => void] {
  const [status, setStatus] = useState<GetStoreStatusResponse>();
  const [round, setRound] = useState(0);
  const open = room.state.kind === 'open';
  useEffect(() => {
    if (!open) return undefined;
    let timer: number | undefined;
    let wanted = true;
    const ask = async () => {
      const request = { room: room.name };
      const asking = call(StoreService.method.getStoreStatus, request, room.session.token);
      const answer = await asking.catch(() => undefined); // The top bar shows a lost connection.
      if (!wanted) return;
      if (answer) setStatus(answer);
      timer = window.setTimeout(() => void ask(), statusEveryMs);
    };
    void ask();
    return () => {
      wanted = false;
      window.clearTimeout(timer);
    };
  }, [room, open, round]);
  return [status, () => setRound((count) => count + 1)];
}

/** Stays until it is closed, since it may come while the instructor looks elsewhere. */
function Warning({ words }: { words: string }): JSX.Element | null {
  const [closed, setClosed] = useState(false);
  if (closed) return null;
  return (
    <p class="toast warning store-warning" role="status">
      <Icon name="warning" />
      {words}
      <IconButton icon="close" label={common.close} onClick={() => setClosed(true)} />
    </p>
  );
}

function RoomControls({ room }: { room: WatchedRoom }): JSX.Element | null {
  const [status, renew] = useStoreStatus(room);
  const [shows, setShows] = useState<'question' | 'removed'>();
  if (!status) return null;

  const { session } = room;
  const { startRecording, stopRecording, readmit } = StoreService.method;
  const act = (work: Promise<unknown>) => void session.attempt(work).then(renew);
  const request = { room: room.name };
  const hide = () => setShows(undefined);
  const recording = status.recordingState === RecordingState.RECORDING;
  return (
    <>
      {recording && (
        <button class="record on" onClick={() => act(call(stopRecording, request, session.token))}>
          {text.stop(clockTime(status.recordedS))}
        </button>
      )}
      {!recording && status.recordingDays > 0 && (
        <button class="record" onClick={() => setShows('question')}>
          {text.record}
        </button>
      )}
      {status.removedNames.length > 0 && (
        <button onClick={() => setShows('removed')}>
          {text.removed(status.removedNames.length)}
        </button>
      )}
      <div class="store-warnings">
        {status.recordingWarning && <Warning words={text.hasStopped(status.recordingWarning)} />}
        {status.storeWarning && <Warning words={text.notSaving(status.storeWarning)} />}
      </div>
      {shows === 'question' && (
        <Confirmation
          action={text.record}
          question={text.recordQuestion(status.recordingDays)}
          onConfirm={() => act(call(startRecording, request, session.token))}
          onClose={hide}
        />
      )}
      {shows === 'removed' && (
        <Dialog title={text.removed(status.removedNames.length)} onClose={hide}>
          <p class="muted">{text.removedHint}</p>
          <ul class="rows">
            {[...new Set(status.removedNames)].map((name) => (
              <li key={name}>
                <span>
                  <bdi>{name}</bdi>
                </span>
                <button onClick={() => act(call(readmit, { ...request, name }, session.token))}>
                  {text.readmit}
                </button>
              </li>
            ))}
          </ul>
        </Dialog>
      )}
    </>
  );
}

/** The top bar's buttons for what the server keeps: recordings, and who was removed. */
export function RecordingBar({ session }: { session: InstructorSession }): JSX.Element {
  const [showsList, setShowsList] = useState(false);
  const { room } = session;
  return (
    <>
      <button onClick={() => setShowsList(true)}>{text.recordings}</button>
      {room && <RoomControls key={room.serial} room={room} />}
      {showsList && <RecordingsDialog session={session} onClose={() => setShowsList(false)} />}
    </>
  );
}
