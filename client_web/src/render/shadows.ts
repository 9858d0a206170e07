// Soft shadows that fall straight down. They show what a body is above, and how high it is held.

import { Quaternion, Vector3 } from 'three';

import { aboutAxis, ORIGIN, UNIT_X, UNIT_Y, UNIT_Z, yaw } from '../body/geometry';
import { HandleKind, NodeKind } from '../generated/scene_pb';
import type { BenchMirror, PlacedNode } from '../room/bench_mirror';
import type { FlatBatch } from './flat_batch';

/** Takes a flat thing's plane to the floor's, facing up. */
export const FACE_UP: Readonly<Quaternion> = aboutAxis(UNIT_X, -Math.PI / 2);
const SHADE = 0x1c1408;
/** A level box that is at least this wide and deep is a table top. */
const LEAST_TOP_M = 0.5;
const TOP_BLUR_M = 0.7;
const BODY_BLUR_M = 0.03;

/** A rectangle in bench space, whose width runs along X after a turn by `yawRad`. */
export interface Shadow {
  centre: Vector3;
  yawRad: number;
  widthM: number;
  depthM: number;
  radiusM: number;
  blurM: number;
}

function isTableTop({ node, rotation }: PlacedNode): boolean {
  const { x, z } = node.size ?? ORIGIN;
  return (
    node.kind === NodeKind.BOX && Math.min(x, z) >= LEAST_TOP_M && Math.abs(rotation.w) > 0.9999
  );
}

/** The height of the highest table top under a point, or else of the floor. */
function groundUnder(point: Vector3, tops: readonly PlacedNode[]): number {
  let groundM = 0;
  for (const { node, origin } of tops) {
    const size = node.size ?? ORIGIN;
    const topM = origin.y + size.y / 2;
    const over =
      Math.abs(point.x - origin.x) < size.x / 2 && Math.abs(point.z - origin.z) < size.z / 2;
    if (over && topM < point.y) groundM = Math.max(groundM, topM);
  }
  return groundM;
}

/** The outline of a turned solid from above, with half of its blur outside it. */
function shadowOf({ node, origin, rotation }: PlacedNode, groundM: number, blurM: number): Shadow {
  const size = node.size ?? ORIGIN;
  const edges = [UNIT_X, UNIT_Y, UNIT_Z].map((axis) =>
    axis.clone().multiply(size).applyQuaternion(rotation).setY(0),
  );
  const longest = edges.reduce((a, b) => (b.lengthSq() > a.lengthSq() ? b : a));
  const yawRad = Math.atan2(-longest.z, longest.x);
  const [widthM, depthM] = [UNIT_X, UNIT_Z].map((axis) => {
    const direction = axis.clone().applyAxisAngle(UNIT_Y, yawRad);
    const [x, y, z] = edges.map((edge) => Math.abs(edge.dot(direction)));
    if (node.kind === NodeKind.SPHERE) return Math.hypot(x, y, z) + blurM;
    return (node.kind === NodeKind.CYLINDER ? Math.hypot(x, z) : x + z) + y + blurM;
  });
  const round =
    node.kind === NodeKind.SPHERE ||
    (node.kind === NodeKind.CYLINDER && edges[1].length() < size.y / 2);
  const radiusM = Math.min(round ? Infinity : blurM, widthM / 2, depthM / 2);
  return { centre: origin.clone().setY(groundM), yawRad, widthM, depthM, radiusM, blurM };
}

/** Table tops shade the floor, and what can be grabbed shades the table top or floor under it. */
export function shadowsOf(bench: BenchMirror): Shadow[] {
  const [tops, bodies]: PlacedNode[][] = [[], []];
  for (const placed of bench.placed.values()) {
    if (!placed.drawable) continue;
    if (placed.node.handle?.kind === HandleKind.GRAB) bodies.push(placed);
    else if (isTableTop(placed)) tops.push(placed);
  }
  return [
    ...tops
      .filter(({ origin }) => origin.y > 0.25 && groundUnder(origin, tops) === 0)
      .map((top) => shadowOf(top, 0, TOP_BLUR_M)),
    ...bodies.map((body) => shadowOf(body, groundUnder(body.origin, tops), BODY_BLUR_M)),
  ];
}

export function drawShadows(flats: FlatBatch, bench: BenchMirror): void {
  const { pose } = bench;
  for (const { centre, yawRad, widthM, depthM, radiusM, blurM } of shadowsOf(bench)) {
    const turn = new Quaternion().multiplyQuaternions(pose.rotation, yaw(yawRad)).multiply(FACE_UP);
    flats.on(pose.place(centre), turn, 0.002);
    flats.rectangle(0, 0, widthM, depthM, SHADE, { opacity: 0.3, radius: radiusM, blur: blurM });
  }
}
