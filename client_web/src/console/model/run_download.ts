import { text } from '../text';
import { saveFile } from './save_file';
import type { WatchedRoom } from './watched_room';

/** Saves a run as CSV; 0 is the one that is going on. If any part fails, nothing is saved. */
export async function downloadRun(room: WatchedRoom, benchId: number, run: number): Promise<void> {
  const parts: Uint8Array[] = [];
  let wanted = { run, fromRow: 0n };
  for (;;) {
    const part = (await room.instruct({ case: 'exportRun', value: wanted }, benchId))?.runExport;
    if (!part) return;
    parts.push(part.csv);
    wanted = { run: part.run, fromRow: part.nextRow };
    if (part.nextRow !== 0n) continue;

    saveFile(part.fileName, parts);
    room.session.say(text.saved(part.fileName));
    return;
  }
}
