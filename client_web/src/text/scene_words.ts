// The server's own texts, in the language of the page.
import type { Quantity } from '../generated/notebook_pb';
import type { SceneText } from '../generated/scene_pb';
import { textIn } from '../room/scene_text';
import { language } from './language';

export const sceneText = (text: SceneText | undefined): string => textIn(text, language());

/** Such as "Period (s)", for a column or an axis. */
export function titleWithUnit(quantity: Quantity | undefined): string {
  const title = sceneText(quantity?.title);
  return quantity?.unit ? `${title} (${quantity.unit})` : title;
}
