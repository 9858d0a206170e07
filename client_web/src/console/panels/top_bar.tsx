import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import { language, setLanguage } from '../../text/language';
import { IconButton } from '../../widgets/icon';
import type { InstructorSession } from '../model/instructor_session';
import { RecordingBar } from '../recordings/recording_bar';
import { StudiesButton } from '../study/studies_dialog';
import { text } from '../text';
import { Select } from '../widgets/choices';
import { RoomsDialog } from './rooms';

/** What is on the screen is no longer live. */
export function isCutOff({ room, failure }: InstructorSession): boolean {
  return room ? room.state.kind === 'reconnecting' : failure !== undefined;
}

export function Brand(): JSX.Element {
  return (
    <span class="brand">
      <img src="/icon.svg" alt="" />
      Kinelab
    </span>
  );
}

export function LanguageButton(): JSX.Element {
  const other = language() === 'en' ? 'zh' : 'en';
  return (
    <button type="button" lang={other} onClick={() => setLanguage(other)}>
      {text.otherLanguage}
    </button>
  );
}

export function TopBar(props: { session: InstructorSession; onSignOut: () => void }): JSX.Element {
  const { session } = props;
  const { room } = session;
  const [showsRooms, setShowsRooms] = useState(false);
  const joined = !room || room.state.kind === 'open';
  const link = isCutOff(session) ? 'reconnecting' : joined ? 'live' : 'connecting';
  return (
    <header class="top-bar">
      <Brand />
      {room && (
        <Select
          label={text.room}
          choices={session.rooms.map(({ name }) => ({ value: name, label: name }))}
          value={room.name}
          onChoose={(name) => session.watch(name)}
        />
      )}
      <button onClick={() => setShowsRooms(true)}>{text.rooms}</button>
      <RecordingBar session={session} />
      {room && <StudiesButton room={room} />}
      <span class="link" data-link={link}>
        {text[link]}
      </span>
      <LanguageButton />
      <IconButton icon="signOut" label={text.signOut} onClick={props.onSignOut} />
      {showsRooms && <RoomsDialog session={session} onClose={() => setShowsRooms(false)} />}
    </header>
  );
}
