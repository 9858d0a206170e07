import type { ComponentChildren, JSX } from 'preact';

import { type Parameter, ParameterKind } from '../../generated/scene_pb';
import { editable, parseTyped, shortest } from '../../text/numbers';
import { sceneText } from '../../text/scene_words';
import { useDraft } from '../../widgets/draft';
import { text } from '../text';

type InputEvent = JSX.TargetedEvent<HTMLInputElement>;

/** The control for one setting of an experiment, made from the server's description of it. */
export function ParameterField(props: {
  parameter: Parameter;
  /** The field shows what was typed until this has settled. */
  onSet: (value: number) => Promise<unknown>;
  /** Gets the reason why what was typed is not allowed. */
  onRefuse: (reason: string) => void;
  /** A further control, at the end of the row. */
  children?: ComponentChildren;
}): JSX.Element {
  const { parameter } = props;
  const { id, min, max, step, unit } = parameter;
  const title = sceneText(parameter.title);
  // The value of a hidden parameter is not known until the server has described the bench.
  const draft = useDraft(parameter.hidden ? '' : editable(parameter.value));

  const send = (typed: string) => {
    const value = parseTyped(typed);
    if (value >= min && value <= max) {
      draft.edit(editable(value));
      draft.settle(props.onSet(value));
    } else {
      props.onRefuse(text.outOfRange(title, `${shortest(min)} – ${shortest(max)} ${unit}`.trim()));
      draft.settle();
    }
  };

  if (parameter.kind === ParameterKind.SWITCH) {
    return (
      <div class="parameter" data-parameter={id}>
        <label>
          <span>{title}</span>
          <input
            type="checkbox"
            role="switch"
            checked={draft.value === '1'}
            onChange={(event) => send(event.currentTarget.checked ? '1' : '0')}
          />
        </label>
        {props.children}
      </div>
    );
  }

  const editing = {
    'aria-label': title,
    onChange: (event: InputEvent) => send(event.currentTarget.value),
    // An edit that ends where it began gives no change event.
    onBlur: () => draft.settle(Promise.resolve()),
  };
  const typed = parseTyped(draft.value);
  return (
    <div class="parameter" data-parameter={id}>
      <span>{title}</span>
      <input
        type="range"
        min={min}
        max={max}
        step={step || 'any'}
        value={Number.isNaN(typed) ? parameter.value : typed}
        onInput={(event) => draft.edit(editable(event.currentTarget.valueAsNumber))}
        {...editing}
      />
      <input
        class="number"
        // A tablet's keyboard for decimals has neither a minus nor the "e" of 1e7.
        inputMode={min >= 0 && !editable(max).includes('e') ? 'decimal' : 'text'}
        value={draft.value}
        onInput={(event) => draft.edit(event.currentTarget.value)}
        {...editing}
      />
      <small>{unit}</small>
      {props.children}
    </div>
  );
}
