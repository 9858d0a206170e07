import type { RunInfo } from '../../generated/lab_pb';
import type { Quantity } from '../../generated/notebook_pb';
import { saveFile } from '../../widgets/save_file';
import { text } from '../text';
import type { WatchedRoom } from './watched_room';

/** All that an export of the run can have. */
export async function quantitiesOf(
  room: WatchedRoom,
  { benchId, run }: RunInfo,
): Promise<Quantity[] | undefined> {
  const answer = await room.instruct({ case: 'exportRun', value: { run } }, benchId);
  return answer?.runExport?.quantities;
}

/**
 * Saves a run as CSV, with the quantities of these ids, or with none the server's usual columns. If
 * any part fails, nothing is saved.
 */
export async function downloadRun(
  room: WatchedRoom,
  { benchId, run }: RunInfo,
  quantities: string[],
): Promise<void> {
  const parts: Uint8Array[] = [];
  for (let fromRow = 0n; ;) {
    const value = { run, fromRow, quantities };
    const part = (await room.instruct({ case: 'exportRun', value }, benchId))?.runExport;
    if (!part) return;
    parts.push(part.csv);
    fromRow = part.nextRow;
    if (fromRow !== 0n) continue;

    saveFile(part.fileName, parts);
    room.session.say(text.saved(part.fileName));
    return;
  }
}
