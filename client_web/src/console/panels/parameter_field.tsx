import type { JSX } from 'preact';

import { type Parameter, ParameterKind } from '../../generated/scene_pb';
import { sceneText } from '../format';
import type { WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { useDraft } from '../widgets/draft';

type InputEvent = JSX.TargetedEvent<HTMLInputElement>;

/** The control for one setting of an experiment, made from the server's description of it. */
export function ParameterField(props: { room: WatchedRoom; parameter: Parameter }): JSX.Element {
  const { room, parameter } = props;
  const { id, min, max, step, unit } = parameter;
  const title = sceneText(parameter.title);
  const draft = useDraft(String(Number(parameter.value.toPrecision(6))));

  const send = (typed: string) => {
    // Chinese keyboards give full-width digits, and some others a decimal comma.
    const value = typed.trim() ? Number(typed.normalize('NFKC').replace(/[,。]/, '.')) : NaN;
    if (value >= min && value <= max) {
      draft.edit(typed);
      const values = { [id]: value };
      draft.settle(room.instructBenches({ case: 'setParameters', value: { values } }));
    } else {
      room.session.say(text.outOfRange(title, `${min} – ${max} ${unit}`.trim()), true);
      draft.settle();
    }
  };

  if (parameter.kind === ParameterKind.SWITCH) {
    return (
      <label class="setting" data-parameter={id}>
        <span>{title}</span>
        <input
          type="checkbox"
          role="switch"
          checked={draft.value === '1'}
          onChange={(event) => send(event.currentTarget.checked ? '1' : '0')}
        />
      </label>
    );
  }

  const editing = {
    'aria-label': title,
    value: draft.value,
    onInput: (event: InputEvent) => draft.edit(event.currentTarget.value),
    onChange: (event: InputEvent) => send(event.currentTarget.value),
    // An edit that ends where it began gives no change event.
    onBlur: () => draft.settle(Promise.resolve()),
  };
  return (
    <div class="parameter" data-parameter={id}>
      <span>{title}</span>
      <input type="range" min={min} max={max} step={step || 'any'} {...editing} />
      <input inputMode="decimal" {...editing} />
      <small>{unit}</small>
    </div>
  );
}
