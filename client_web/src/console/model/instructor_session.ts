import { call, routeCallsBy } from '../../connection/call';
import { StatusCode, type StatusError } from '../../connection/status';
import { InstructorService, type RoomInfo } from '../../generated/instructor_pb';
import { type ExperimentInfo, LabService } from '../../generated/lab_pb';
import { type GetJoinAddressesResponse, WebService } from '../../generated/web_pb';
import { text } from '../text';
import type { RoomContext } from './room_context';
import { recall, remember } from './tab_memory';
import { WatchedRoom } from './watched_room';

const redrawMs = 80;
const roomListMs = 3000;
const toastMs = 6000;

export interface Toast {
  message: string;
  failed: boolean;
}

/** One instructor's view of a server: its rooms, and the one that is being watched. */
export class InstructorSession implements RoomContext {
  /** The server has taken the token. */
  admitted = false;
  /** Why the last attempt to reach the server failed, if it did. */
  failure: StatusError | undefined;
  rooms: RoomInfo[] = [];
  addresses: GetJoinAddressesResponse | undefined;
  experiments: ExperimentInfo[] = [];
  room: WatchedRoom | undefined;
  toast: Toast | undefined;
  private closed = false;
  private redrawTimer: number | undefined;
  private listTimer: number | undefined;
  private toastTimer: number | undefined;
  private listing = Promise.resolve();

  constructor(
    readonly token: string,
    private readonly redraw: () => void,
  ) {
    routeCallsBy(recall('room'));
    void this.refresh();
  }

  close(): void {
    this.closed = true;
    this.room?.close();
    window.clearTimeout(this.listTimer);
  }

  changed(): void {
    this.redrawTimer ??= window.setTimeout(() => {
      this.redrawTimer = undefined;
      this.redraw();
    }, redrawMs);
  }

  change(action: () => void): void {
    action();
    this.redraw();
  }

  say(message: string, failed = false): void {
    window.clearTimeout(this.toastTimer);
    this.toastTimer = window.setTimeout(() => this.change(() => (this.toast = undefined)), toastMs);
    this.change(() => (this.toast = { message, failed }));
  }

  async attempt<Result>(work: Promise<Result>): Promise<Result | undefined> {
    try {
      return await work;
    } catch (error) {
      this.say(text.notDone((error as Error).message), true);
      return undefined;
    }
  }

  watch(name: string): void {
    remember('room', name);
    routeCallsBy(name);
    if (this.room?.name === name && this.room.state.kind !== 'ended') return;
    this.room?.close();
    this.change(() => (this.room = new WatchedRoom(this, name)));
  }

  async createRoom(name: string, code: string): Promise<void> {
    try {
      await call(InstructorService.method.createRoom, { name, code }, this.token);
    } catch (error) {
      // Behind a proxy the list is that of one server, and this is the way to a room on another.
      const unlisted = !code && !this.rooms.some((room) => room.name === name);
      if (!unlisted || (error as StatusError).code !== StatusCode.AlreadyExists) throw error;
    }
    this.watch(name);
    await this.refresh();
  }

  async closeRoom(room: string): Promise<void> {
    await call(InstructorService.method.closeRoom, { room }, this.token);
    await this.refresh();
  }

  refresh(): Promise<void> {
    return (this.listing = this.listing.then(async () => {
      window.clearTimeout(this.listTimer);
      try {
        if (!this.closed) await this.readServer();
        this.failure = undefined;
      } catch (error) {
        this.failure = error as StatusError;
        if (this.failure.code === StatusCode.Unauthenticated) {
          this.admitted = false;
          this.close();
        }
      }
      if (!this.closed) this.listTimer = window.setTimeout(() => void this.refresh(), roomListMs);
      this.changed();
    }));
  }

  async listExperiments(): Promise<void> {
    if (!this.room) return;
    const command = { case: 'listExperiments', value: {} } as const;
    const request = { room: this.room.name, command };
    this.experiments = (await call(LabService.method.instruct, request, this.token)).experiments;
    this.changed();
  }

  private async readServer(): Promise<void> {
    this.rooms = (await call(InstructorService.method.listRooms, {}, this.token)).rooms;
    if (!this.addresses || this.failure) {
      this.addresses = await call(WebService.method.getJoinAddresses, {}, this.token);
    }
    if (this.closed) return;
    this.admitted = true;
    if (!this.room || this.room.state.kind === 'ended') {
      const wanted = this.rooms.find(({ name }) => name === recall('room')) ?? this.rooms.at(0);
      if (wanted) this.watch(wanted.name);
      else this.room = undefined;
    }
    if (this.experiments.length === 0 || this.failure) await this.listExperiments();
  }
}
