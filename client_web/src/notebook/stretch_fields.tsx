import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';

import { editable, parseTyped } from '../text/numbers';
import type { Range } from './graph_range';
import { text } from './text';

/** The ends of the stretch, for typing. An end that is left empty is that of `whole`. */
export function StretchFields(props: {
  stretch: Range | undefined;
  whole: Range;
  onStretch: (stretch: Range | undefined) => void;
}): JSX.Element {
  const { stretch, whole } = props;
  const [typed, setTyped] = useState<(string | undefined)[]>([]);
  useEffect(() => setTyped((each) => each.map(() => undefined)), [stretch?.join()]);
  const ends = [0, 1].map((end) => typed[end] ?? (stretch ? editable(stretch[end]) : ''));
  const [wrong, setWrong] = useState('');

  const send = (now: string[]) => {
    const values = now.map((each, end) => (each.trim() ? parseTyped(each) : whole[end]));
    const wrongEnd = values.findIndex(Number.isNaN);
    setWrong(now[wrongEnd] ?? '');
    if (wrongEnd >= 0) return;
    const cleared = now.every((each) => !each.trim());
    props.onStretch(cleared ? undefined : [Math.min(...values), Math.max(...values)]);
  };
  const field = (end: number, label: string) => {
    const replaced = <Value,>(all: Value[], value: Value) =>
      Object.assign([...all], { [end]: value });
    return (
      <input
        aria-label={label}
        placeholder={editable(Number(whole[end].toPrecision(4)))}
        value={ends[end]}
        onInput={(event) => setTyped(replaced(typed, event.currentTarget.value))}
        onChange={(event) => send(replaced(ends, event.currentTarget.value))}
      />
    );
  };
  const clear = () => {
    setTyped([]);
    send(['', '']);
  };
  return (
    <>
      <div class="choice-row" title={text.stretchHint}>
        <span>{text.stretch}</span>
        {field(0, text.stretchFrom)}–{field(1, text.stretchTo)}
        <button onClick={clear}>{text.wholeAxis}</button>
      </div>
      {wrong ? (
        <small role="alert">{text.notNumber(wrong)}</small>
      ) : (
        !stretch && <small>{text.stretchHint}</small>
      )}
    </>
  );
}
