import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import { StatusCode, type StatusError } from '../../connection/status';
import type { InstructorSession } from '../model/instructor_session';
import { text } from '../text';
import { Brand, LanguageButton } from './top_bar';

function explain({ code, message }: StatusError): string {
  if (code === StatusCode.Unauthenticated) return text.wrongToken;
  if (code === StatusCode.ResourceExhausted) return text.tooManyTries;
  return code === StatusCode.Unavailable ? text.connectionLost : message;
}

/** `attempt` holds a token that the server has not taken, or not yet. */
export function SignIn(props: {
  attempt: InstructorSession | undefined;
  onToken: (token: string) => void;
}): JSX.Element {
  const [token, setToken] = useState('');
  const failure = props.attempt?.failure;
  if (props.attempt && !failure) return <main class="centred muted">{text.connecting}</main>;

  const submit = (event: Event) => {
    event.preventDefault();
    props.onToken(token.trim());
    setToken('');
  };
  return (
    <form class="centred card" onSubmit={submit}>
      <header>
        <Brand />
        <LanguageButton />
      </header>
      <label class="field">
        {text.token}
        <input
          type="password"
          autocomplete="off"
          autofocus
          required
          value={token}
          onInput={(event) => setToken(event.currentTarget.value)}
        />
      </label>
      <p class="muted">{text.tokenHint}</p>
      {failure && <p role="alert">{explain(failure)}</p>}
      <button class="primary">{text.signIn}</button>
    </form>
  );
}
