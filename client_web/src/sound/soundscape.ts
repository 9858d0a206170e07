import { Vector3 } from 'three';

import { ORIGIN, type Pose } from '../body/geometry';
import type { ModeTable } from '../generated/sound_pb';
import type { BenchMirror, PlacedNode } from '../room/bench_mirror';
import type { RoomMirror } from '../room/room_mirror';
import type { UnheardContact } from '../room/sound_mirror';
import { Source } from './source';
import { isWhole, Voice } from './voice';

// docs/sound.md gives these rules, which the other clients share.
const MOST_CONTACTS = 20;
const MOST_ROLLING = 4;
const CONTACT_RANGE_M = 15;
const ROLLING_RANGE_M = 4;
const SLOWEST_ROLL_M_S = 0.02;
/** A contact is handed to the audio clock this long before it is drawn. */
const LEAD_S = 0.1;
/** One that comes later than this would seem to belong to something else. */
const LATEST_S = 0.25;
/** Without a frame for this long, as in a hidden tab, nothing is seen to roll. */
const LONGEST_FRAME_S = 0.5;

/** Plays a room's contacts and rolling balls where and when they are drawn. */
export class Soundscape {
  private readonly output: AudioNode;
  private contacts: Source[] = [];
  private advancedAtS = 0;
  private readonly rolling = new Map<PlacedNode, Source>();

  constructor(
    private readonly context: BaseAudioContext,
    private readonly room: RoomMirror,
  ) {
    // Each sound stays below full scale, but their sum may not.
    this.output = new GainNode(context, { gain: 0.7 });
    this.output.connect(context.destination);
  }

  /**
   * Call it each frame, after the room has been played. `latencyS` is how much longer a sound takes
   * to reach the ears than this frame to reach the eyes.
   */
  advance(ears: Pose, latencyS = 0): void {
    this.placeListener(ears);
    const { contacts } = this.room.sounds;
    for (const contact of contacts.splice(0)) {
      const { event } = contact;
      const bench = this.room.benches.get(event.benchId);
      if (!bench) continue;
      // What one holds oneself is drawn at once.
      const own = event.personId !== 0 && event.personId === this.room.ownId;
      const dueInS = event.serverTimeS - bench.shownS;
      if (!own && dueInS > LEAD_S + latencyS) contacts.push(contact);
      else if (dueInS > -LATEST_S) this.strike(contact, bench, ears, own ? 0 : dueInS - latencyS);
    }
    this.followRolling(ears);
    this.advancedAtS = this.context.currentTime;
    this.feed();
  }

  /** Keeps what rings going. Call it between frames that are slow or rare. */
  feed(): void {
    if (this.context.currentTime > this.advancedAtS + LONGEST_FRAME_S) this.stopRolling();
    this.contacts = this.contacts.filter((source) => source.feed());
    for (const [placed, source] of this.rolling) {
      if (!source.feed()) this.rolling.delete(placed);
    }
  }

  private placeListener({ position, rotation }: Pose): void {
    const ahead = new Vector3(0, 0, -1).applyQuaternion(rotation);
    const up = new Vector3(0, 1, 0).applyQuaternion(rotation);
    // Firefox has these two methods, but not the listener's newer parameters.
    this.context.listener.setPosition(position.x, position.y, position.z);
    this.context.listener.setOrientation(ahead.x, ahead.y, ahead.z, up.x, up.y, up.z);
  }

  private voiceOf(table: ModeTable | undefined): Voice | undefined {
    return table && isWhole(table) ? new Voice(table, this.context.sampleRate) : undefined;
  }

  private strike(
    { event, tables }: UnheardContact,
    bench: BenchMirror,
    ears: Pose,
    delayS: number,
  ): void {
    const { sound } = event;
    if (!sound || (sound.listenerId !== 0 && sound.listenerId !== this.room.ownId)) return;
    const place = bench.pose.place(sound.heardAt ?? event.point ?? ORIGIN);
    if (place.distanceTo(ears.position) > CONTACT_RANGE_M) return;
    const voices = tables.flatMap((table, index) => {
      const voice = this.voiceOf(table);
      voice?.strike(sound.sites[index] ?? 0, event.impulseNS, sound.durationUs / 1e6);
      return voice ?? [];
    });
    const source = new Source(this.output, voices, this.context.currentTime + Math.max(delayS, 0));
    source.moveTo(place);
    if (this.contacts.push(source) > MOST_CONTACTS) this.contacts.shift()?.stop();
  }

  private stopRolling(): void {
    for (const { voices } of this.rolling.values()) voices.forEach((voice) => voice.roll(0, 1));
  }

  private followRolling(ears: Pose): void {
    this.stopRolling();
    for (const bench of this.room.benches.values()) {
      for (const placed of bench.placed.values()) {
        const { node, speedMS } = placed;
        const radiusM = (node.size?.x ?? 0) / 2;
        const rolls = node.rollingTableIds.length > 0 && radiusM > 0;
        if (!rolls || speedMS < SLOWEST_ROLL_M_S) continue;
        const place = bench.pose.place(placed.origin);
        if (!placed.visible || place.distanceTo(ears.position) > ROLLING_RANGE_M) continue;
        if (!this.rolling.has(placed) && this.rolling.size < MOST_ROLLING) {
          const voices = node.rollingTableIds.flatMap(
            (id) => this.voiceOf(this.room.sounds.tables.get(id)) ?? [],
          );
          this.rolling.set(placed, new Source(this.output, voices, this.context.currentTime));
        }
        const source = this.rolling.get(placed);
        source?.moveTo(place);
        source?.voices.forEach((voice) => voice.roll(speedMS, radiusM));
      }
    }
  }
}
