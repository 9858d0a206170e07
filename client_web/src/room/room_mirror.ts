import { Avatar } from '../body/avatar';
import { type AvatarSample, isWholeAvatar, unpackAvatar } from '../body/packed_avatar';
import type { Person } from '../generated/person_pb';
import type { SceneUpdate } from '../generated/scene_pb';
import type { Event, SessionResponse } from '../generated/session_pb';
import { BenchMirror } from './bench_mirror';
import { setInOrder } from './by_id';
import { NotebookMirror } from './notebook_mirror';
import { ServerClock } from './server_clock';
import { SoundMirror } from './sound_mirror';
import { Timeline } from './timeline';

const TELEPORT_M = 1;

export function teleported(from: AvatarSample, to: AvatarSample): boolean {
  return from.hips.distanceTo(to.hips) > TELEPORT_M;
}

/** What the server has said about a room. It needs no browser and no connection. */
export class RoomMirror {
  readonly clock = new ServerClock();
  readonly people = new Map<number, Person>();
  /** By id, so that the displays come last. */
  readonly benches = new Map<number, BenchMirror>();
  /** By the id of their bench. A far bench may have none. */
  readonly notebooks = new Map<number, NotebookMirror>();
  /** Everyone who has a body, as `play` left them. */
  readonly avatars = new Map<number, Avatar>();
  readonly sounds = new SoundMirror();
  /** 0 for an observer. */
  ownId = 0;
  private readonly timelines = new Map<number, Timeline<AvatarSample>>();

  /** Takes every response, in order. `nowS` is on the page's clock. */
  apply(response: SessionResponse, nowS: number): void {
    for (const event of response.events) this.applyEvent(event);
    const welcomed = response.events.some(({ kind }) => kind.case === 'welcome');
    if (welcomed) this.clock.restart(response.serverTimeS, nowS);
    this.clock.observe(response, nowS);
    const arrivalS = this.clock.serverTime(nowS);
    for (const packed of response.avatars.filter(isWholeAvatar)) {
      const sample = unpackAvatar(packed, response.serverTimeS);
      if (!this.people.has(sample.personId) || sample.personId === this.ownId) continue;
      const timeline = this.timelines.get(sample.personId) ?? new Timeline(teleported);
      this.timelines.set(sample.personId, timeline);
      timeline.add(sample, sample.timeS, arrivalS);
    }
    if (response.scene) {
      this.applyScene(response.scene, arrivalS);
      this.sounds.apply(response.scene, welcomed);
    }
    for (const update of response.notebooks) {
      const notebook = this.notebooks.get(update.benchId) ?? new NotebookMirror();
      this.notebooks.set(update.benchId, notebook);
      notebook.apply(update);
    }
  }

  /** Brings avatars and benches to the moment to draw. `own` is one's own body, if any. */
  play(nowS: number, own?: Avatar): void {
    const serverTimeS = this.clock.serverTime(nowS);
    for (const [id, timeline] of this.timelines) {
      const between = timeline.play(serverTimeS);
      if (!between) continue;
      const avatar = this.avatars.get(id) ?? new Avatar();
      avatar.blend(between.from, between.to, between.share);
      this.avatars.set(id, avatar);
    }
    if (own) this.avatars.set(this.ownId, own);
    else this.avatars.delete(this.ownId);
    for (const bench of this.benches.values()) bench.play(serverTimeS, this.avatars);
  }

  private applyEvent({ kind }: Event): void {
    if (kind.case === 'welcome') {
      // The benches stay, since the new stream may only tell what has changed.
      for (const id of this.people.keys()) this.forget(id);
      this.ownId = kind.value.personId;
      for (const person of kind.value.roster) this.people.set(person.id, person);
    } else if (kind.case === 'person') {
      this.people.set(kind.value.id, kind.value);
    } else if (kind.case === 'personLeft') {
      this.forget(kind.value);
    }
  }

  private forget(personId: number): void {
    this.people.delete(personId);
    this.timelines.delete(personId);
    this.avatars.delete(personId);
  }

  private applyScene(scene: SceneUpdate, arrivalS: number): void {
    if (scene.replace) {
      this.benches.clear();
      this.notebooks.clear();
    }
    for (const update of scene.benches) {
      const bench = this.benches.get(update.benchId) ?? new BenchMirror(update.benchId);
      setInOrder(this.benches, update.benchId, bench);
      bench.apply(update, arrivalS);
    }
    for (const id of scene.removedBenchIds) {
      this.benches.delete(id);
      this.notebooks.delete(id);
    }
  }
}
