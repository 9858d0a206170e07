import { useRef, useState } from 'preact/hooks';

/** How long the server has to report a change that it has accepted. */
const echoMs = 1000;

export interface Draft<Value> {
  value: Value;
  edit: (value: Value) => void;
  /** Goes back to the server's value once `sent` has settled, unless there is a newer edit. */
  settle: (sent?: Promise<unknown>) => void;
}

/** Keeps what someone is typing or dragging from being overwritten by the live value. */
export function useDraft<Value>(live: Value): Draft<Value> {
  const [draft, setDraft] = useState<{ value: Value }>();
  const edits = useRef(0);
  return {
    value: draft ? draft.value : live,
    edit: (value) => {
      edits.current++;
      setDraft({ value });
    },
    settle: (sent) => {
      const edit = edits.current;
      const forget = () => edit === edits.current && setDraft(undefined);
      if (sent) void sent.then(() => setTimeout(forget, echoMs));
      else forget();
    },
  };
}
