import { create, fromBinary, type MessageInitShape, toBinary } from '@bufbuild/protobuf';
import WebSocket from 'ws';

import { frameMessage, type Tracking } from '../../src/body/tracking';
import type { Notice } from '../../src/generated/lab_pb';
import { Role } from '../../src/generated/person_pb';
import { SessionRequestSchema, SessionResponseSchema } from '../../src/generated/session_pb';
import { RoomMirror } from '../../src/room/room_mirror';
import { OwnBody } from '../../src/student/own_body';
import { until } from './harness';

/** A student without a page, who keeps what the server tells them. */
export class SocketStudent {
  readonly room = new RoomMirror();
  readonly body = new OwnBody();
  readonly notices: Notice['kind'][] = [];
  closeCode = 0;
  private readonly socket: WebSocket;

  static async join(origin: string, code: string, name: string): Promise<SocketStudent> {
    const student = new SocketStudent(origin, code, name);
    await until(`${name} is in the room`, () => student.room.benches.size > 0);
    return student;
  }

  private constructor(origin: string, code: string, name: string) {
    this.socket = new WebSocket(`${origin.replace('http', 'ws')}/session`);
    const resumeKey = `key of a student ${Math.random()}`;
    this.socket.on('open', () =>
      this.send({ join: { code, name, resumeKey, role: Role.DESKTOP } }),
    );
    this.socket.on('close', (closeCode) => (this.closeCode = closeCode));
    this.socket.on('message', (bytes: Buffer) => {
      const response = fromBinary(SessionResponseSchema, bytes);
      this.room.apply(response, performance.now() / 1000);
      if (response.body) this.body.take(response.body, response.serverTimeS);
      for (const { kind } of response.events) {
        if (kind.case === 'notice') this.notices.push(kind.value.kind);
      }
      this.send({ ack: response.sequence });
    });
  }

  sendTracking(tracking: Tracking): void {
    this.send({ frame: frameMessage(tracking, this.body.lastFrame + 1) });
    this.body.noteSent(tracking);
  }

  /** As when Wi-Fi is lost: the student stays on the roster. */
  vanish(): void {
    this.socket.terminate();
  }

  parameter(benchId: number, id: string): number | undefined {
    return this.room.benches.get(benchId)?.info.parameters.find((each) => each.id === id)?.value;
  }

  private send(request: MessageInitShape<typeof SessionRequestSchema>): void {
    this.socket.send(toBinary(SessionRequestSchema, create(SessionRequestSchema, request)));
  }
}
