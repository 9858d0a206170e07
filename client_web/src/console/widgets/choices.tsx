import type { JSX } from 'preact';

import { Icon, type IconName } from '../../widgets/icon';

export interface Choice<Value> {
  value: Value;
  label: string;
  icon?: IconName;
}

interface ChoicesProps<Value> {
  label: string;
  choices: Choice<Value>[];
  value?: Value;
  onChoose: (value: Value) => void;
}

/** A few choices side by side. */
export function Segments<Value>(props: ChoicesProps<Value>): JSX.Element {
  return (
    <div class="segments" role="group" aria-label={props.label}>
      {props.choices.map(({ value, label, icon }) => (
        <button aria-pressed={value === props.value} onClick={() => props.onChoose(value)}>
          {icon && <Icon name={icon} />}
          {label}
        </button>
      ))}
    </div>
  );
}

/** A drop-down list. Without a `value` it is a menu of actions, and shows its label. */
export function Select<Value>(props: ChoicesProps<Value>): JSX.Element {
  const chosen = props.choices.findIndex(({ value }) => value === props.value);
  const choose = ({ currentTarget: list }: JSX.TargetedEvent<HTMLSelectElement>) => {
    const { value } = props.choices[Number(list.value)];
    if (chosen < 0) list.value = '-1';
    props.onChoose(value);
  };
  // An arrow key would otherwise carry out each choice that it passes.
  const openOnArrow = (event: JSX.TargetedKeyboardEvent<HTMLSelectElement>) => {
    if (!event.key.startsWith('Arrow') || !('showPicker' in HTMLSelectElement.prototype)) return;
    event.preventDefault();
    event.currentTarget.showPicker();
  };
  return (
    <select aria-label={props.label} value={chosen} onChange={choose} onKeyDown={openOnArrow}>
      {chosen < 0 && (
        <option value={-1} hidden>
          {props.label}
        </option>
      )}
      {props.choices.map(({ label }, index) => (
        <option key={index} value={index}>
          {label}
        </option>
      ))}
    </select>
  );
}
