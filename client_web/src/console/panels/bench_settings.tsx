import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import type { BenchInfo, Parameter } from '../../generated/scene_pb';
import { sceneText } from '../../text/scene_words';
import { useDraft } from '../../widgets/draft';
import { Icon } from '../../widgets/icon';
import { QuantityChoice } from '../../widgets/quantity_choice';
import { useBenchDescription } from '../model/bench_description';
import type { Command, WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { ParameterField } from './parameter_field';

/** The experiment's parameters, and which of them and of its quantities the students may see. */
export function BenchSettings(props: { room: WatchedRoom; info: BenchInfo }): JSX.Element {
  const { room, info } = props;
  const [listsQuantities, setListsQuantities] = useState(false);
  const { description, refresh } = useBenchDescription(room, info, listsQuantities);
  const send = (command: Command) => room.instructBenches(command).then(refresh);
  const setHidden = (hidden: Record<string, boolean>) =>
    send({ case: 'setHidden', value: { hidden } });

  const withTrueValue = (parameter: Parameter): Parameter => {
    const known = parameter.hidden && description?.parameters.find(({ id }) => id === parameter.id);
    return known ? { ...parameter, hidden: false, value: known.value } : parameter;
  };
  const quantities = description?.quantities ?? [];
  const hiddenQuantities = useDraft(
    quantities.map(({ id }) => id).filter((id) => description?.hiddenIds.includes(id)),
  );
  const hideQuantities = (ids: string[]) => {
    const changed = quantities.filter(
      ({ id }) => ids.includes(id) !== hiddenQuantities.value.includes(id),
    );
    hiddenQuantities.edit(ids);
    hiddenQuantities.settle(
      setHidden(Object.fromEntries(changed.map(({ id }) => [id, ids.includes(id)]))),
    );
  };

  return (
    <>
      {info.parameters
        .filter(({ unused }) => !unused)
        .map((parameter) => (
          <ParameterField
            key={parameter.id}
            parameter={withTrueValue(parameter)}
            onSet={(value) =>
              send({ case: 'setParameters', value: { values: { [parameter.id]: value } } })
            }
            onRefuse={(reason) => room.session.say(reason, true)}
          >
            <button
              class="hide"
              title={parameter.hidden ? text.isHidden : text.hide(sceneText(parameter.title))}
              aria-label={text.hide(sceneText(parameter.title))}
              aria-pressed={parameter.hidden}
              onClick={() => void setHidden({ [parameter.id]: !parameter.hidden })}
            >
              <Icon name={parameter.hidden ? 'hidden' : 'eyes'} />
            </button>
          </ParameterField>
        ))}
      <details onToggle={(event) => setListsQuantities(event.currentTarget.open)}>
        <summary>
          {text.hideQuantities}{' '}
          {hiddenQuantities.value.length > 0 && (
            <b class="caution">{text.countHidden(hiddenQuantities.value.length)}</b>
          )}
        </summary>
        <QuantityChoice
          quantities={quantities}
          chosenIds={hiddenQuantities.value}
          onChoose={hideQuantities}
        />
      </details>
    </>
  );
}
