import { create } from '@bufbuild/protobuf';

import { SessionResponseSchema } from '../../src/generated/session_pb';
import type { BenchMirror } from '../../src/room/bench_mirror';
import { RoomMirror } from '../../src/room/room_mirror';
import type { BenchFields } from './apparatus';

/** A room with one bench at its origin, with every node in its place. */
export function mirrorOf(fields: BenchFields): { room: RoomMirror; bench: BenchMirror } {
  const room = new RoomMirror();
  room.apply(create(SessionResponseSchema, { scene: { benches: [{ benchId: 1, ...fields }] } }), 0);
  room.play(1);
  return { room, bench: room.benches.get(1)! };
}
