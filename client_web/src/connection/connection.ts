// RoomService.Session over a WebSocket: one protobuf message in each binary message.
import { create, fromBinary, toBinary, type MessageInitShape } from '@bufbuild/protobuf';

import {
  SessionRequestSchema,
  SessionResponseSchema,
  JoinSchema,
  type SessionResponse,
} from '../generated/session_pb';
import type { ServerClock } from '../room/server_clock';
import { timeoutsFor } from './link_timeouts';
import { roomKey } from './room_key';
import { RoundTripGauge } from './round_trip_gauge';
import { SpareSockets } from './spare_sockets';
import { StatusCode, StatusError } from './status';

export type ConnectionState =
  | { kind: 'connecting' }
  | { kind: 'open' }
  | { kind: 'reconnecting'; cause: StatusError }
  /** For good: after a refusal, or with StatusCode.Ok after a Leave command. */
  | { kind: 'ended'; cause: StatusError };

export interface ConnectionOptions {
  /** Called for every attempt, so that it can give the newest person id and size. */
  join(): MessageInitShape<typeof JoinSchema>;
  /** The first response after each join holds a Welcome. */
  onResponse(response: SessionResponse): void;
  onState(state: ConnectionState): void;
  /** `onResponse` keeps it up to date, by the seconds of `performance.now`. */
  clock: ServerClock;
}

type Request = MessageInitShape<typeof SessionRequestSchema>;

/** The server closes with this plus a gRPC status code. */
const closeCodeBase = 4000;
const retriedCodes = [StatusCode.Unavailable, StatusCode.DeadlineExceeded, StatusCode.DataLoss];
const firstRetryMs = 250;
const longestRetryMs = 3000;
const tickMs = 250;
/** A socket that has not opened after this many ticks may be on a slow link. */
const gaugeAtTick = 2;
/** A quarter of the server's window. */
const responsesPerBareAck = 8;
/** Well within the server's idle timeout. */
const longestAckDelayMs = 250;
/** About three frames with tracked hands. More than that would only arrive late. */
const mostBufferedBytes = 4096;

/** Joins a room, acknowledges what it reads, and joins again by itself after an interruption. */
export class Connection {
  state: ConnectionState = { kind: 'connecting' };
  private socket: WebSocket | undefined;
  private roomOfCode = '';
  private sequence = 0;
  /** Of the last earlier stream of which anything was read. */
  private lastSequence = 0;
  private acknowledged = 0;
  private sentAtMs = 0;
  private joinedAtMs = 0;
  private silentMs = 0;
  private timeouts = timeoutsFor(0);
  private recentCommands: { atMs: number; commands: NonNullable<Request['commands']> }[] = [];
  private retryMs = firstRetryMs;
  private retryTimer: number | undefined;
  // Counts its own ticks and reads no clock, so that a page that stalls does not blame the server.
  private readonly watchdog = window.setInterval(() => this.checkSilence(), tickMs);
  private readonly spares = new SpareSockets(
    () => this.dial(),
    (socket) => this.switchTo(socket),
  );
  private readonly gauge = new RoundTripGauge((roundTripMs) => {
    this.timeouts = timeoutsFor(roundTripMs);
  });

  constructor(private readonly options: ConnectionOptions) {
    this.connect();
  }

  /** Adds the ack. False if nothing was sent: no stream is open, or a lone frame would queue. */
  send(request: Request): boolean {
    if (this.state.kind !== 'open' || this.socket?.readyState !== WebSocket.OPEN) return false;
    const onlyFrame = request.frame && !request.commands?.length;
    if (onlyFrame && this.socket.bufferedAmount > mostBufferedBytes) return false;
    // A second press of a bench's button would record a second row, or put a tool back.
    const commands = request.commands?.filter(({ kind }) => kind?.case !== 'bench');
    if (commands?.length) this.recentCommands.push({ atMs: performance.now(), commands });
    this.write(request);
    return true;
  }

  /** Ends the stream without calling `onState`. The person shows as away. */
  close(): void {
    this.dropSocket();
    this.gauge.stop();
    window.clearTimeout(this.retryTimer);
    window.clearInterval(this.watchdog);
    this.state = { kind: 'ended', cause: new StatusError(StatusCode.Ok, '') };
  }

  private dial(): WebSocket {
    const scheme = location.protocol === 'https:' ? 'wss' : 'ws';
    const room = roomKey(this.options.join().room || this.roomOfCode);
    const socket = new WebSocket(`${scheme}://${location.host}/session?room=${room}`);
    socket.binaryType = 'arraybuffer';
    return socket;
  }

  private connect(): void {
    const socket = this.dial();
    socket.onopen = () => this.join();
    this.listenTo(socket);
  }

  /** The state stays open, so frames follow the join without waiting for the Welcome. */
  private switchTo(socket: WebSocket): void {
    this.dropSocket();
    this.listenTo(socket);
    this.join();
  }

  private listenTo(socket: WebSocket): void {
    socket.onmessage = (event) => this.read(new Uint8Array(event.data as ArrayBuffer));
    socket.onclose = ({ code, reason }) =>
      this.lose(
        code >= closeCodeBase
          ? new StatusError(code - closeCodeBase, reason)
          : new StatusError(StatusCode.Unavailable, 'the connection was lost'),
      );
    this.socket = socket;
    this.silentMs = 0;
  }

  private join(): void {
    const join = create(JoinSchema, this.options.join());
    join.room ||= this.roomOfCode;
    join.lastSequence = this.lastSequence = this.sequence || this.lastSequence;
    this.sequence = this.silentMs = 0;
    this.joinedAtMs = performance.now();
    // Each sets a value, so one that did arrive does no harm the second time.
    this.write({ join, commands: this.recentCommands.flatMap(({ commands }) => commands) });
  }

  private write(fields: Request): void {
    const request = create(SessionRequestSchema, fields);
    request.ack = this.acknowledged = this.sequence;
    this.sentAtMs = performance.now();
    this.socket?.send(toBinary(SessionRequestSchema, request));
  }

  private read(bytes: Uint8Array): void {
    const response = fromBinary(SessionResponseSchema, bytes);
    if (response.roomOfCode) {
      // A proxy needs the room's name to find its server.
      this.roomOfCode = response.roomOfCode;
      this.dropSocket();
      return this.connect();
    }
    if (this.sequence === 0) {
      this.gauge.stop();
      // The join's own round trip stands in until a probe has come back.
      this.timeouts = timeoutsFor(performance.now() - this.joinedAtMs);
    }
    this.sequence = response.sequence;
    this.silentMs = 0;
    // One that has lain in an outage proves nothing: the other direction may still be backed off.
    const ageS = this.options.clock.serverTime(performance.now() / 1000) - response.serverTimeS;
    if (1000 * ageS < this.timeouts.outageMs) this.spares.stop();
    // A command that was sent well before this response was sent has surely arrived.
    const arrivedMs = performance.now() - 1000 * Math.max(ageS, 0) - this.timeouts.outageMs;
    while (this.recentCommands[0]?.atMs < arrivedMs) this.recentCommands.shift();
    if (this.state.kind !== 'open') {
      this.retryMs = firstRetryMs;
      this.enter({ kind: 'open' });
    }
    this.options.onResponse(response);
    if (response.clockReply) {
      this.timeouts = timeoutsFor(1000 * this.options.clock.quickestRoundTripS);
    }
    const overdue = performance.now() - this.sentAtMs > longestAckDelayMs;
    if (overdue || this.sequence - this.acknowledged >= responsesPerBareAck) this.send({});
  }

  private checkSilence(): void {
    if (!this.socket) return;
    this.silentMs += tickMs;
    const { outageMs, connectMs, silenceMs } = this.timeouts;
    if (this.silentMs > silenceMs) {
      this.lose(new StatusError(StatusCode.DeadlineExceeded, 'the server does not answer'));
    } else if (this.socket.readyState === WebSocket.CONNECTING) {
      if (this.silentMs === gaugeAtTick * tickMs) this.gauge.start();
    } else if (this.silentMs > outageMs && this.state.kind === 'open' && this.sequence > 0) {
      this.spares.start(connectMs);
    }
  }

  private lose(cause: StatusError): void {
    if (!retriedCodes.includes(cause.code)) {
      this.close();
      this.enter({ kind: 'ended', cause });
      return;
    }
    this.dropSocket();
    // Spread out, so that a whole class does not come back in the same instant.
    const delayMs = this.retryMs * (0.5 + Math.random() / 2);
    this.retryTimer = window.setTimeout(() => this.connect(), delayMs);
    this.retryMs = Math.min(2 * this.retryMs, longestRetryMs);
    this.enter({ kind: 'reconnecting', cause });
  }

  private dropSocket(): void {
    this.spares.stop();
    if (!this.socket) return;
    this.socket.onopen = this.socket.onmessage = this.socket.onclose = null;
    this.socket.close();
    this.socket = undefined;
  }

  private enter(state: ConnectionState): void {
    this.state = state;
    this.options.onState(state);
  }
}
