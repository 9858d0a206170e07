import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';

import { call } from '../../connection/call';
import { type RecordingInfo, RecordingState, StoreService } from '../../generated/store_pb';
import { Icon } from '../../widgets/icon';
import type { InstructorSession } from '../model/instructor_session';
import { text as common } from '../text';
import { Confirmation, Dialog } from '../widgets/dialog';
import { DeleteStudentForm } from './delete_student';
import { Player } from './player';
import { clockTime, dateInWords, stateInWords, text } from './text';

function Summary({ info }: { info: RecordingInfo }): JSX.Element {
  const facts = [
    clockTime(info.durationS),
    text.studentCount(info.students.length),
    `${(Number(info.bytes) / 1e6).toFixed(1)} MB`,
    text.keptUntil(dateInWords(info.expiresUnixS)),
  ];
  const note = info.fault || stateInWords(info.state);
  return (
    <span>
      <bdi>{`${dateInWords(info.startedUnixS, 'short')} · ${info.room || info.id}`}</bdi>
      <small>{facts.join(' · ')}</small>
      {note && <small class="caution">{note}</small>}
    </span>
  );
}

/** The recordings of all rooms, newest first. */
export function RecordingsDialog(props: {
  session: InstructorSession;
  onClose: () => void;
}): JSX.Element {
  const { session } = props;
  const [recordings, setRecordings] = useState<RecordingInfo[]>();
  const [playing, setPlaying] = useState<RecordingInfo>();
  const [deleting, setDeleting] = useState<RecordingInfo>();
  const [fault, setFault] = useState('');

  const fail = (error: Error) => setFault(error.message);
  const list = () =>
    void call(StoreService.method.listRecordings, {}, session.token).then(
      (answer) => setRecordings(answer.recordings),
      fail,
    );
  const remove = ({ id }: RecordingInfo) => {
    setFault('');
    call(StoreService.method.deleteRecording, { recordingId: id }, session.token).then(list, fail);
  };
  useEffect(list, [session]);

  return (
    <>
      <Dialog title={text.recordings} class="recordings" onClose={props.onClose}>
        {recordings?.length === 0 && <p class="empty">{text.noRecordings}</p>}
        <ul class="rows">
          {recordings?.map((info) => (
            <li key={info.id} data-recording={info.id}>
              <Summary info={info} />
              {info.state !== RecordingState.UNREADABLE && (
                <button onClick={() => setPlaying(info)}>
                  <Icon name="play" />
                  {text.play}
                </button>
              )}
              {info.state !== RecordingState.RECORDING && (
                <button class="danger" onClick={() => setDeleting(info)}>
                  {text.delete}
                </button>
              )}
            </li>
          ))}
        </ul>
        {fault && <p role="alert">{common.notDone(fault)}</p>}
        <DeleteStudentForm session={session} recordings={recordings ?? []} onDeleted={list} />
      </Dialog>
      {playing && <Player session={session} info={playing} onClose={() => setPlaying(undefined)} />}
      {deleting && (
        <Confirmation
          action={text.delete}
          question={text.deleteQuestion(dateInWords(deleting.startedUnixS, 'short'))}
          onConfirm={() => remove(deleting)}
          onClose={() => setDeleting(undefined)}
        />
      )}
    </>
  );
}
