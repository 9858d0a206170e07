import type { MessageInitShape } from '@bufbuild/protobuf';

import { call } from '../../connection/call';
import { Connection, type ConnectionState } from '../../connection/connection';
import { StatusCode } from '../../connection/status';
import type { RoomInfo } from '../../generated/instructor_pb';
import {
  type InstructRequestSchema,
  type InstructResponse,
  LabService,
} from '../../generated/lab_pb';
import { type PersonStatus, Role, type RoomStatus } from '../../generated/person_pb';
import type { SessionResponse } from '../../generated/session_pb';
import type { BenchMirror } from '../../room/bench_mirror';
import { RoomMirror } from '../../room/room_mirror';
import { text } from '../text';
import type { RoomContext } from './room_context';
import { nowS, ViewedRoom } from './viewed_room';

export type Command = NonNullable<MessageInitShape<typeof InstructRequestSchema>['command']>;

export const statusesKeptS = 120;

/** One room as an observer sees it. */
export class WatchedRoom extends ViewedRoom {
  private static made = 0;
  /** Tells this from an earlier visit to a room of the same name. */
  readonly serial = WatchedRoom.made++;
  readonly mirror = new RoomMirror();
  state: ConnectionState = { kind: 'connecting' };
  /** Oldest first, with when each arrived. */
  statuses: { status: RoomStatus; atS: number }[] = [];

  /** A bench's controls act on every bench. */
  allBenches = false;
  /** The gallery is open, or the editor that is reached from it. */
  showsGallery = false;

  private readonly connection: Connection;
  private probedAtS = -Infinity;
  private lastCommand: Promise<unknown> = Promise.resolve();

  constructor(
    session: RoomContext,
    readonly name: string,
  ) {
    super(session);
    this.connection = new Connection({
      join: () => ({ room: name, role: Role.OBSERVER, instructorToken: session.token }),
      onResponse: (response) => this.read(response),
      onState: (state) => this.enter(state),
      clock: this.mirror.clock,
    });
  }

  close(): void {
    this.connection.close();
  }

  override get covered(): boolean {
    return this.showsGallery;
  }

  get info(): RoomInfo | undefined {
    return this.session.rooms.find(({ name }) => name === this.name);
  }

  get bench(): BenchMirror | undefined {
    return this.mirror.benches.get(this.benchId);
  }

  statusOf(personId: number): PersonStatus | undefined {
    return this.statuses.at(-1)?.status.people.find((status) => status.personId === personId);
  }

  /** Commands go one at a time, so that they arrive in order. A refusal is shown, not thrown. */
  instruct(command: Command, benchId = 0): Promise<InstructResponse | undefined> {
    const request = { room: this.name, benchId, command };
    const send = () => call(LabService.method.instruct, request, this.session.token);
    const answer = this.session.attempt(this.lastCommand.then(send));
    this.lastCommand = answer;
    return answer;
  }

  /** For the chosen bench, or for all. */
  instructBenches(command: Command): Promise<InstructResponse | undefined> {
    return this.instruct(command, this.allBenches ? 0 : this.benchId);
  }

  private read(response: SessionResponse): void {
    const { mirror } = this;
    mirror.apply(response, nowS());
    if (nowS() - this.probedAtS > 1) {
      this.probedAtS = nowS();
      this.connection.send({ clockProbe: mirror.clock.probe(nowS()) });
    }
    if (response.status) {
      this.statuses = this.statuses.filter(({ atS }) => atS > nowS() - statusesKeptS);
      this.statuses.push({ status: response.status, atS: nowS() });
    }
    const staying = [...this.picked].filter((id) => mirror.people.has(id));
    if (staying.length < this.picked.size) this.pick(staying);

    const news = response.events.length > 0 || response.scene !== undefined;
    if (news || response.avatars.length > 0) this.movedAtS = nowS();
    if (news || response.status || response.notebooks.length > 0) this.session.changed();
  }

  private enter(state: ConnectionState): void {
    if (state.kind === 'open' && this.state.kind === 'reconnecting') {
      this.session.say(text.reconnected);
      void this.session.refresh();
    }
    this.state = state;
    this.session.changed();
    if (state.kind !== 'ended') return;
    if (state.cause.code === StatusCode.NotFound) {
      this.session.say(text.roomClosed(this.name));
      void this.session.refresh();
    } else {
      this.session.say(state.cause.message, true);
    }
  }
}
