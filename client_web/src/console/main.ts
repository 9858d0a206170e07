import './styles/base.css';
import './styles/layout.css';
import './styles/roster.css';
import './styles/stage.css';
import './styles/charts.css';
import './styles/join.css';
import './styles/controls.css';

import { h, render } from 'preact';

import { language, onLanguageChange } from '../text/language';
import { App } from './app';
import { InstructorSession } from './model/instructor_session';
import { recall, remember } from './model/tab_memory';
import { SignIn } from './panels/sign_in';
import { text } from './text';

let session: InstructorSession | undefined;

function draw(): void {
  document.documentElement.lang = language() === 'zh' ? 'zh-Hans' : 'en';
  document.title = [session?.room?.name, text.title].filter(Boolean).join(' · ');
  const page = session?.admitted
    ? h(App, { session, onSignOut: () => signIn('') })
    : h(SignIn, { attempt: session, onToken: signIn });
  render(page, document.getElementById('app')!);
}

/** An empty token signs out. */
function signIn(token: string): void {
  remember('token', token);
  session?.close();
  session = token ? new InstructorSession(token, draw) : undefined;
  draw();
}

/** Takes it out of the address bar, which a whole class may be looking at. */
function takeTokenFromAddress(): string | null {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  history.replaceState(null, '', location.pathname + location.search);
  return token;
}

onLanguageChange(draw);
addEventListener('hashchange', () => {
  const token = takeTokenFromAddress();
  if (token) signIn(token);
});
signIn(takeTokenFromAddress() ?? recall('token'));
