import type { JSX } from 'preact';

import type { Reading } from '../generated/notebook_pb';
import { withUncertainty } from '../text/numbers';
import { sceneText } from '../text/scene_words';

/** Named numbers with their uncertainties and units: those of instruments, or a fit's results. */
export function ReadingList({ readings }: { readings: readonly Reading[] }): JSX.Element {
  return (
    <dl class="readings">
      {readings.map(({ quantity, value, uncertainty, instrument }) => (
        <div
          key={quantity?.id}
          data-reading={quantity?.id}
          class={instrument ? 'of-instrument' : undefined}
        >
          <dt>{sceneText(quantity?.title)}</dt>
          <dd>
            <b>{withUncertainty(value, uncertainty)}</b> <span>{quantity?.unit}</span>
          </dd>
        </div>
      ))}
    </dl>
  );
}
