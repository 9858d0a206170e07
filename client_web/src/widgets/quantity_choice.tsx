import './quantity_choice.css';

import type { JSX } from 'preact';

import type { Quantity } from '../generated/notebook_pb';
import { titleWithUnit } from '../text/scene_words';

/** A tick box for each quantity. `onChoose` gets the ticked ids in the order of `quantities`. */
export function QuantityChoice(props: {
  quantities: readonly Quantity[];
  chosenIds: readonly string[];
  onChoose: (ids: string[]) => void;
}): JSX.Element {
  const { quantities, chosenIds } = props;
  const tick = (ticked: string, on: boolean) =>
    props.onChoose(
      quantities.map(({ id }) => id).filter((id) => (id === ticked ? on : chosenIds.includes(id))),
    );
  return (
    <div class="quantity-choice">
      {quantities.map((quantity) => (
        <label key={quantity.id} data-quantity={quantity.id}>
          <input
            type="checkbox"
            checked={chosenIds.includes(quantity.id)}
            onChange={(event) => tick(quantity.id, event.currentTarget.checked)}
          />
          {titleWithUnit(quantity)}
        </label>
      ))}
    </div>
  );
}
