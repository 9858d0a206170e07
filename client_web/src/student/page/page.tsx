import type { JSX } from 'preact';

import { groupColor } from '../../room/groups';
import { textIn } from '../../room/scene_text';
import { language, setLanguage } from '../../text/language';
import { Icon } from '../../widgets/icon';
import type { App } from '../app';
import type { Laptop } from '../laptop/laptop';
import type { Student } from '../student';
import { text } from '../text';
import { JoinForm } from './join_form';
import { NotebookDrawer, useNotebookDrawer } from './notebook_drawer';

interface InRoom {
  app: App;
  student: Student;
}

function LanguageButton(): JSX.Element {
  return (
    <button class="quiet" onClick={() => setLanguage(language() === 'en' ? 'zh' : 'en')}>
      {text.otherLanguage}
    </button>
  );
}

function Message({ app, student }: InRoom): JSX.Element | null {
  if (student.messages.length === 0) return null;
  return (
    <section class="message" role="alert">
      <small>{text.fromInstructor}</small>
      <p>{student.messages[0]}</p>
      <button onClick={() => app.dismissMessage()}>{text.ok}</button>
    </section>
  );
}

/** What a headset's browser shows before VR, and after it. */
function Lobby({ app, student }: InRoom): JSX.Element {
  const problem = student.status ?? app.problem?.();
  return (
    <section>
      <h1>{text.inRoom(student.visit.room)}</h1>
      <Message app={app} student={student} />
      {problem && <p role="alert">{problem}</p>}
      <button
        id="enter-vr"
        class="primary"
        disabled={!!app.headset}
        onClick={() => void app.enterVr()}
      >
        {text.enterVr}
      </button>
      <small>{text.controllerHelp}</small>
      <small>{text.handHelp}</small>
      <button disabled={!!app.headset} onClick={() => app.leave()}>
        {text.leave}
      </button>
    </section>
  );
}

function LaptopControls({ app, student, laptop }: InRoom & { laptop: Laptop }): JSX.Element {
  const benches = [...student.room.benches];
  const color = `#${groupColor(student.group).toString(16).padStart(6, '0')}`;
  const notebook = useNotebookDrawer(laptop.bench);
  return (
    <div class="laptop">
      <nav>
        <span class="who" style={{ borderColor: color }}>
          {student.room.people.get(student.room.ownId)?.name}
        </span>
        <select
          aria-label={text.bench}
          value={laptop.benchId}
          onChange={({ currentTarget }) => laptop.goTo(Number(currentTarget.value))}
        >
          {benches.map(([id, { info }]) => (
            <option key={id} value={id}>
              {textIn(info.title, language())}
            </option>
          ))}
        </select>
        <LanguageButton />
        <button onClick={() => app.leave()}>{text.leave}</button>
        {notebook.offered && (
          <button aria-expanded={notebook.open} onClick={notebook.toggle}>
            <Icon name="notebook" />
            {text.notebook}
          </button>
        )}
      </nav>
      {notebook.open && laptop.bench && <NotebookDrawer student={student} bench={laptop.bench} />}
      <Message app={app} student={student} />
      <footer role="status" class={student.status ? 'trouble' : ''}>
        {student.status ?? text.mouseHelp}
      </footer>
    </div>
  );
}

export function Page({ app }: { app: App }): JSX.Element {
  const { student, laptop } = app;
  return (
    <>
      <main hidden={!!laptop}>
        <header>
          <img src="/icon.svg" alt="" />
          <b>Kinelab</b>
          <LanguageButton />
        </header>
        <JoinForm app={app} hidden={student?.admitted ?? false} />
        {student?.admitted && !laptop && <Lobby app={app} student={student} />}
      </main>
      {student && laptop && <LaptopControls app={app} student={student} laptop={laptop} />}
    </>
  );
}
