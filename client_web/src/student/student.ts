import type { MessageInitShape } from '@bufbuild/protobuf';

import { typicalSize } from '../body/skeleton';
import { frameMessage, type Tracking } from '../body/tracking';
import { Connection, type ConnectionState } from '../connection/connection';
import type { Notice } from '../generated/lab_pb';
import { Role, SizeSource } from '../generated/person_pb';
import { type BenchInfo, type SceneEvent, SceneEventKind } from '../generated/scene_pb';
import type { CommandSchema, Event, SessionResponse } from '../generated/session_pb';
import type { Action } from '../notebook/bench_desk';
import { RoomMirror } from '../room/room_mirror';
import { OwnBody } from './own_body';
import { explainEnd, text } from './text';
import { EYE_SHARE, rememberVisit, type Spot, type Visit } from './visit';

type Command = MessageInitShape<typeof CommandSchema>;

const REMARK_S = 4;
const SLOW_ROUND_TRIP_S = 0.15;
/** One slow probe is a hiccup. */
const SLOW_PROBES = 3;
const MOST_MESSAGES = 20;

export const nowS = (): number => performance.now() / 1000;

/** One student's stay in a room, in a headset or at a laptop. */
export class Student {
  readonly room = new RoomMirror();
  readonly body = new OwnBody();
  /** From the instructor, oldest first. Whoever shows one takes it off when it has been read. */
  readonly messages: string[] = [];
  /** The server has let them in, now or before. */
  admitted = false;
  /** Where the instructor has sent them. Whoever moves them there clears it. */
  summons: { spot: Spot; benchId: number } | undefined;
  /** They are to be guided through a T-pose. */
  wantsTPose: boolean;
  /** For what their own hands do and meet. */
  onTouch: ((event: SceneEvent) => void) | undefined;

  private readonly connection: Connection;
  private readonly timer = window.setInterval(() => this.everySecond(), 1000);
  private commands: Command[] = [];
  /** Answers to earlier frames still tell of the size from before the last command. */
  private sizeKnownFromFrame = 0;
  private remark = { words: () => '', untilS: 0 };
  private slowProbes = 0;

  /** `onChange` is called when anything that the page shows may have changed. */
  constructor(
    readonly visit: Visit,
    private readonly onChange: () => void,
  ) {
    this.wantsTPose = visit.inVr && !visit.size;
    this.connection = new Connection({
      join: () => this.join(),
      onResponse: (response) => this.read(response),
      onState: (state) => this.enter(state),
      clock: this.room.clock,
    });
  }

  get state(): ConnectionState {
    return this.connection.state;
  }

  get group(): number {
    return this.room.people.get(this.room.ownId)?.group ?? 0;
  }

  /** Their stature, as typed in or as the server has it. */
  get heightCm(): number {
    const size = this.visit.size ?? this.body.sample?.size ?? typicalSize();
    return Math.round((100 * size.eyeHeightM) / EYE_SHARE);
  }

  /** Why the stay is over, if it is. */
  get ending(): string | undefined {
    return this.state.kind === 'ended' ? explainEnd(this.state.cause, this.admitted) : undefined;
  }

  /** What they should know just now, in one line. */
  get status(): string | undefined {
    if (this.state.kind === 'reconnecting')
      return this.admitted ? text.reconnecting : text.unreachable;
    if (nowS() < this.remark.untilS) return this.remark.words();
    return this.slowProbes >= SLOW_PROBES ? text.slowNetwork : undefined;
  }

  /** Shows `words` as the status for a few seconds. */
  say(words: () => string): void {
    this.remark = { words, untilS: nowS() + REMARK_S };
    this.onChange();
  }

  /** Commands ride on the next frame that goes out, so none is lost while the link is down. */
  send(tracking: Tracking): void {
    const frame = frameMessage(tracking, this.body.lastFrame + 1);
    if (!this.connection.send({ frame, commands: this.commands })) return;
    this.body.noteSent(tracking);
    this.commands = [];
  }

  /** It goes at once or not at all: a Record that waited for the link would note other readings. */
  workBench(benchId: number, action: Action): void {
    // The server would refuse it too, but only in English.
    const info = this.room.benches.get(benchId)?.info;
    const barred = info && this.whyBarred(info);
    if (barred) return this.say(barred);
    const value = { benchId, action: { kind: action } };
    const sent = this.connection.send({ commands: [{ kind: { case: 'bench', value } }] });
    if (!sent) this.say(() => text.notSent);
  }

  setSeated(seated: boolean): void {
    this.visit.seated = seated;
    this.commands.push({ kind: { case: 'setSeated', value: seated } });
  }

  setHeight(heightCm: number): void {
    const size = typicalSize((EYE_SHARE * heightCm) / 100);
    this.visit.size = { ...size, measured: false };
    this.wantsTPose = false;
    this.commands.push({ kind: { case: 'setSize', value: size } });
    this.sizeKnownFromFrame = this.body.lastFrame + 1;
  }

  recalibrate(): void {
    this.visit.size = undefined;
    this.wantsTPose = true;
    this.commands.push({ kind: { case: 'recalibrate', value: {} } });
    this.sizeKnownFromFrame = this.body.lastFrame + 1;
  }

  /** Takes them off the roster, if the server can be reached. */
  leave(): void {
    if (this.state.kind === 'ended') return;
    this.connection.send({ commands: [{ kind: { case: 'leave', value: {} } }] });
    this.connection.close();
    this.finish();
  }

  private finish(): void {
    window.clearInterval(this.timer);
    rememberVisit(undefined);
  }

  private join() {
    const { code, room, name, inVr, seated, resumeKey, personId, size } = this.visit;
    return {
      ...{ code, room, name, resumeKey, seated },
      role: inVr ? Role.HEADSET : Role.DESKTOP,
      previousPersonId: personId,
      size: inVr ? size : typicalSize(),
      sizeSource: size?.measured ? SizeSource.T_POSE : SizeSource.GIVEN,
      // The compact format's millimetre steps would show as a tremor in one's own body.
      fineOwnBody: inVr,
    };
  }

  private enter(state: ConnectionState): void {
    if (state.kind === 'ended') this.finish();
    if (state.kind !== 'open') this.onChange();
  }

  private everySecond(): void {
    this.connection.send({ clockProbe: this.room.clock.probe(nowS()) });
    if (this.admitted) rememberVisit(this.visit);
    this.onChange();
  }

  private read(response: SessionResponse): void {
    const { room, body } = this;
    room.apply(response, nowS());
    if (response.clockReply) {
      this.slowProbes = room.clock.roundTripS > SLOW_ROUND_TRIP_S ? this.slowProbes + 1 : 0;
    }
    if (response.body) {
      body.take(response.body, response.serverTimeS);
      this.followCalibration();
    }
    for (const event of response.events) this.readEvent(event);
    for (const event of response.scene?.events ?? []) {
      if (event.personId === room.ownId) this.feel(event);
    }
    if (response.events.length > 0 || this.changesNotebook(response)) this.onChange();
  }

  /** Whether a laptop's notebook has anything new to show. Motion alone changes nothing in it. */
  private changesNotebook({ notebooks, scene }: SessionResponse): boolean {
    if (this.visit.inVr) return false;
    const isOwn = ({ benchId }: { benchId: number }) => benchId === this.visit.benchId;
    const update = scene?.benches.find(isOwn);
    return notebooks.some(isOwn) || update?.info !== undefined || !!update?.nodes.length;
  }

  private followCalibration(): void {
    const { answer, sample } = this.body;
    if (!answer || !sample || answer.frameNumber < this.sizeKnownFromFrame) return;
    if (answer.sizeSource !== SizeSource.T_POSE) return;
    this.visit.size = { ...sample.size, measured: true };
    if (this.wantsTPose) this.say(() => text.measured);
    this.wantsTPose = false;
  }

  private readEvent({ kind }: Event): void {
    if (kind.case === 'welcome') {
      this.admitted = true;
      this.visit.room = kind.value.room;
      this.visit.personId = kind.value.personId;
      rememberVisit(this.visit);
      this.connection.send({ clockProbe: this.room.clock.probe(nowS()) });
    } else if (kind.case === 'refusal') {
      this.say(() => text.refused(kind.value.message));
    } else if (kind.case === 'notice') {
      this.readNotice(kind.value);
    }
  }

  private readNotice({ kind }: Notice): void {
    if (kind.case === 'message') {
      if (this.messages.push(kind.value) > MOST_MESSAGES) this.messages.shift();
    } else if (kind.case === 'placement') {
      const { position, yawRad, benchId } = kind.value;
      this.summons = { spot: { x: position?.x ?? 0, z: position?.z ?? 0, yawRad }, benchId };
    } else if (kind.case === 'recalibration') {
      if (this.visit.inVr) this.recalibrate();
      // The server has forgotten the size of the laptop's made-up body too.
      else this.commands.push({ kind: { case: 'setSize', value: typicalSize() } });
    }
  }

  private feel(event: SceneEvent): void {
    this.onTouch?.(event);
    const info = this.room.benches.get(event.benchId)?.info;
    if (event.kind !== SceneEventKind.REFUSED || !info) return;
    this.say(this.whyBarred(info) ?? (() => text.alreadyHeld));
  }

  /** Why they may not work this bench, if they may not. */
  private whyBarred({ locked, group }: BenchInfo): (() => string) | undefined {
    if (locked) return () => text.benchLocked;
    const stranger = this.group !== 0 && group !== 0 && this.group !== group;
    return stranger ? () => text.otherGroup : undefined;
  }
}
