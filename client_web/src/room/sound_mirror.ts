import type { SceneEvent, SceneUpdate } from '../generated/scene_pb';
import type { ModeTable } from '../generated/sound_pb';

const MOST_CONTACTS = 256;

/** A contact that waits for its moment to be drawn. */
export interface UnheardContact {
  event: SceneEvent;
  /** One for each of the sound's table ids. They are held, since the server may remove them. */
  tables: (ModeTable | undefined)[];
}

/** What the server has said about how the lab sounds. */
export class SoundMirror {
  readonly tables = new Map<number, ModeTable>();
  /** The newest, in order. Whoever plays one takes it off. */
  readonly contacts: UnheardContact[] = [];

  /** `welcomed` is whether the update came in one response with a Welcome. */
  apply(scene: SceneUpdate, welcomed: boolean): void {
    if (scene.replace) {
      this.contacts.length = 0;
      // A stream that starts from nothing never removes the tables of the one before it.
      if (welcomed) this.tables.clear();
    }
    for (const table of scene.modeTables) this.tables.set(table.id, table);
    for (const event of scene.events) {
      if (!event.sound?.tableIds.length) continue;
      const tables = event.sound.tableIds.map((id) => this.tables.get(id));
      if (this.contacts.push({ event, tables }) > MOST_CONTACTS) this.contacts.shift();
    }
    for (const id of scene.removedModeTableIds) this.tables.delete(id);
  }
}
