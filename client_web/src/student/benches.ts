// Where things are on and round the benches. These are hints and routes: what a hand really takes
// is decided by the server.

import { Box3, Matrix4, type Ray, Vector3 } from 'three';

import { ORIGIN, Pose } from '../body/geometry';
import { HandleKind, NodeKind } from '../generated/scene_pb';
import { type BenchMirror, isDisplay, type PlacedNode } from '../room/bench_mirror';
import type { RoomMirror } from '../room/room_mirror';
import type { Spot } from './visit';

/** No apparatus stands farther than this from its bench's origin. */
const BENCH_RADIUS_M = 4.5;
/** To the mouse, a body is at least this large, so that a small or moving one can be hit. */
const LEAST_BODY_M = new Vector3().setScalar(0.06);
/** A box is in a walker's way if part of it is between these heights. */
const IN_THE_WAY_M = { from: 0.25, to: 2 };

/** A node that a hand can work. */
export interface Target {
  bench: BenchMirror;
  placed: PlacedNode;
}

/** In bench space. */
export function poseOf({ origin, rotation }: PlacedNode): Pose {
  return Pose.from(origin, rotation);
}

function boxOf({ node }: PlacedNode): Box3 {
  return new Box3().setFromCenterAndSize(ORIGIN, new Vector3().copy(node.size ?? ORIGIN));
}

/** Round the node as it is turned, along the axes of bench space. */
export function boundsOf(placed: PlacedNode): Box3 {
  const turn = new Matrix4().makeRotationFromQuaternion(placed.rotation);
  return boxOf(placed).applyMatrix4(turn.setPosition(placed.origin));
}

function nearest(
  benches: Iterable<BenchMirror>,
  distanceOf: (target: Target) => number,
): Target | undefined {
  let best: { target?: Target; distanceM: number } = { distanceM: Infinity };
  for (const bench of benches) {
    for (const placed of bench.placed.values()) {
      if (!placed.node.handle || !placed.drawable) continue;
      const distanceM = distanceOf({ bench, placed });
      if (distanceM < best.distanceM) best = { target: { bench, placed }, distanceM };
    }
  }
  return best.target;
}

/** The nearest that is within its own reach, plus `spareM`, of `point` in the room. */
export function targetNear(room: RoomMirror, point: Vector3, spareM = 0): Target | undefined {
  const close = [...room.benches.values()].filter(
    ({ pose }) => pose.position.distanceTo(point) < BENCH_RADIUS_M,
  );
  return nearest(close, ({ bench, placed }) => {
    const distanceM = boxOf(placed).distanceToPoint(
      bench.pose.times(poseOf(placed)).inverse().place(point),
    );
    return distanceM <= (placed.node.handle?.reachM ?? 0) + spareM ? distanceM : Infinity;
  });
}

/** `ray` in the space of `pose`. */
export function rayIn(pose: Pose, ray: Ray): Ray {
  const { position, rotation } = pose.inverse();
  return ray.clone().applyMatrix4(new Matrix4().compose(position, rotation, new Vector3(1, 1, 1)));
}

/** The first that a ray in the room hits. */
export function targetUnder(bench: BenchMirror, ray: Ray): Target | undefined {
  return nearest([bench], ({ placed }) => {
    const local = rayIn(bench.pose.times(poseOf(placed)), ray);
    const box = boxOf(placed).expandByScalar(0.008);
    if (placed.node.handle?.kind === HandleKind.GRAB)
      box.union(new Box3().setFromCenterAndSize(ORIGIN, LEAST_BODY_M));
    const hit = local.intersectBox(box, new Vector3());
    return hit?.distanceTo(local.origin) ?? Infinity;
  });
}

/** Whether `point` is over a box that is in a walker's way. One may walk between them. */
export function isOverBench(room: RoomMirror, point: Vector3): boolean {
  return [...room.benches.values()].some((bench) => {
    const { x, z } = bench.pose.inverse().place(point);
    if (Math.hypot(x, z) > BENCH_RADIUS_M && !isDisplay(bench.id)) return false;
    return [...bench.placed.values()].some((placed) => {
      if (placed.node.kind !== NodeKind.BOX || !placed.drawable) return false;
      const { min, max } = boundsOf(placed);
      const inTheWay = max.y > IN_THE_WAY_M.from && min.y < IN_THE_WAY_M.to;
      return inTheWay && x > min.x && x < max.x && z > min.z && z < max.z;
    });
  });
}

/**
 * The id of the group's bench, or else of one that anyone may work, or else of the first. That is a
 * display only if there is no bench, as in a study.
 */
export function benchFor(room: RoomMirror, group: number): number | undefined {
  const ids = [...room.benches.keys()];
  const belongingTo = (wanted: number) =>
    ids.find((id) => !isDisplay(id) && room.benches.get(id)?.info.group === wanted);
  return belongingTo(group) ?? belongingTo(0) ?? ids.at(0);
}

/** Facing the bench from `awayM` in front of its middle. People spread out sideways by their id. */
export function spotBefore(bench: BenchMirror, personId: number, awayM: number): Spot {
  const across = 2.4 * ((0.5 + (personId - 1) * 0.618) % 1) - 1.2;
  const { x, z } = bench.pose.place({ x: across, y: 0, z: awayM });
  return { x, z, yawRad: bench.info.yawRad };
}
