import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import type { InstructorSession } from '../model/instructor_session';
import { text } from '../text';
import { Confirmation, Dialog } from '../widgets/dialog';

export function NewRoomForm(props: {
  session: InstructorSession;
  onCreated?: () => void;
}): JSX.Element {
  const [name, setName] = useState('');
  const [code, setCode] = useState('');
  const [refusal, setRefusal] = useState('');
  const create = (event: Event) => {
    event.preventDefault();
    props.session
      .createRoom(name.trim(), code.trim())
      .then(props.onCreated, (error: Error) => setRefusal(error.message));
  };
  return (
    <form class="new-room" onSubmit={create}>
      <label class="field">
        {text.roomName}
        <input required value={name} onInput={(event) => setName(event.currentTarget.value)} />
      </label>
      <label class="field">
        {text.roomCode}
        <input
          placeholder={text.randomCode}
          autocapitalize="characters"
          value={code}
          onInput={(event) => setCode(event.currentTarget.value)}
        />
      </label>
      <button class="primary">{text.createRoom}</button>
      {refusal && <p role="alert">{text.notDone(refusal)}</p>}
    </form>
  );
}

export function RoomsDialog(props: {
  session: InstructorSession;
  onClose: () => void;
}): JSX.Element {
  const { session, onClose } = props;
  const [closing, setClosing] = useState('');
  const open = (name: string) => {
    session.watch(name);
    onClose();
  };
  return (
    <>
      <Dialog title={text.rooms} onClose={onClose}>
        <ul class="rows">
          {session.rooms.map(({ name, code, people, capacity }) => (
            <li key={name} data-room={name}>
              <span>
                <bdi>{name}</bdi>
                <small>
                  {code} · {text.seats(people, capacity)}
                </small>
              </span>
              <button onClick={() => open(name)}>{text.openRoom}</button>
              <button class="danger" onClick={() => setClosing(name)}>
                {text.closeRoom}
              </button>
            </li>
          ))}
        </ul>
        <NewRoomForm session={session} onCreated={onClose} />
      </Dialog>
      {closing && (
        <Confirmation
          action={text.closeRoom}
          question={text.closeRoomQuestion(closing)}
          onConfirm={() => void session.attempt(session.closeRoom(closing))}
          onClose={() => setClosing('')}
        />
      )}
    </>
  );
}
