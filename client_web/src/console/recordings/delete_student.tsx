import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import { call } from '../../connection/call';
import { type RecordingInfo, StoreService } from '../../generated/store_pb';
import type { InstructorSession } from '../model/instructor_session';
import { text as common } from '../text';
import { Select } from '../widgets/choices';
import { Confirmation } from '../widgets/dialog';
import { longCallMs } from './playback';
import { text } from './text';

/** Erases a student from all that the server keeps. */
export function DeleteStudentForm(props: {
  session: InstructorSession;
  recordings: RecordingInfo[];
  onDeleted: () => void;
}): JSX.Element {
  const { session, recordings } = props;
  const [name, setName] = useState('');
  const [room, setRoom] = useState('');
  const [asks, setAsks] = useState(false);
  const [outcome, setOutcome] = useState({ words: '', failed: false });

  const erase = async () => {
    setOutcome({ words: text.deleting, failed: false });
    try {
      const method = StoreService.method.deleteStudent;
      const held = await call(method, { name, room }, session.token, longCallMs);
      const counts = [held.recordings, held.rosters] as const;
      const words = counts.some(Boolean) ? text.deleted(...counts) : text.nobodyNamed(name);
      setOutcome({ words, failed: false });
    } catch (error) {
      setOutcome({ words: common.notDone((error as Error).message), failed: true });
    }
    props.onDeleted();
  };
  const ask = (event: Event) => {
    event.preventDefault();
    setAsks(true);
  };

  const known = new Set([
    ...recordings.flatMap(({ students }) => students.flatMap(({ names }) => names)),
    ...[...(session.room?.mirror.people.values() ?? [])].map((person) => person.name),
  ]);
  const rooms = new Set([
    '',
    ...session.rooms.map((each) => each.name),
    ...recordings.map((each) => each.room),
  ]);
  return (
    <>
      <form class="delete-student" onSubmit={ask}>
        <label class="field">
          {text.studentName}
          <input
            required
            list="known-students"
            autocomplete="off"
            value={name}
            onInput={(event) => setName(event.currentTarget.value)}
          />
        </label>
        <datalist id="known-students">
          {[...known].map((each) => (
            <option key={each} value={each} />
          ))}
        </datalist>
        <Select
          label={text.where}
          choices={[...rooms].map((value) => ({ value, label: value || text.allRooms }))}
          value={room}
          onChoose={setRoom}
        />
        <button class="danger">{text.deleteStudent}</button>
        {outcome.words && <p role={outcome.failed ? 'alert' : 'status'}>{outcome.words}</p>}
      </form>
      {asks && (
        <Confirmation
          action={text.deleteStudent}
          question={text.deleteStudentQuestion(name)}
          onConfirm={() => void erase()}
          onClose={() => setAsks(false)}
        />
      )}
    </>
  );
}
