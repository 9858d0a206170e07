import { Box2, Box3, MathUtils, Matrix4, PerspectiveCamera, Vector2, Vector3 } from 'three';

import { type Pose, UNIT_Y } from '../../body/geometry';
import { NodeKind } from '../../generated/scene_pb';
import type { BenchMirror, PlacedNode } from '../../room/bench_mirror';
import { boundsOf } from '../benches';

const HOME = { turnRad: 0, fromTopRad: 1.3, zoom: 1 };
/** In bench space: what is always in view, and beyond which a body that flies off is not followed. */
const LEAST_FRAME = new Box3(new Vector3(-1.3, 0.7, 0), new Vector3(1.3, 2.3, 0));
const MOST_FRAME = new Box3(new Vector3(-2.6, 0, -2.6), new Vector3(2.6, 3.3, 2.6));
/** The lens widens for a large apparatus. Farther back it would be behind the next bench's board. */
const DISTANCE_M = { least: 2.9, most: 4, beforeNearest: 1.9 };
/** How much larger the view is than what it frames. The page's bars lie over its top and bottom. */
const MARGIN = new Vector2(1.04, 1.22);
const SIZED_KINDS = [
  NodeKind.BOX,
  NodeKind.SPHERE,
  NodeKind.CYLINDER,
  NodeKind.LABEL,
  NodeKind.BUTTON,
  NodeKind.KNOB,
  NodeKind.CHART,
];

/**
 * The toolbox and the notebook stand beside the students, for headsets. The page has both as controls
 * of its own, and framing them would leave the apparatus a third of the view. A ball may roll there.
 */
function isOnWing({ node }: PlacedNode, bounds: Box3): boolean {
  const { x, z } = bounds.getCenter(new Vector3());
  const isBall = node.kind === NodeKind.SPHERE && !node.name.includes('stretch');
  return Math.abs(x) > 1.3 && z > 0.5 && !isBall;
}

/** Legs and posts need not be seen down to the floor, but a ball that lies there must. */
function framedPartOf(placed: PlacedNode): Box3 | undefined {
  if (!placed.drawable || !SIZED_KINDS.includes(placed.node.kind)) return undefined;
  const bounds = boundsOf(placed);
  if (bounds.min.y < 0.05 && !placed.node.handle) return undefined;
  if (isOnWing(placed, bounds)) return undefined;
  MOST_FRAME.clampPoint(bounds.min, bounds.min);
  MOST_FRAME.clampPoint(bounds.max, bounds.max);
  return bounds;
}

/** The corners of some boxes, as the tangents at which `eye` sees them when it looks at `target`. */
function outlineOf(boxes: readonly Box3[], eye: Vector3, target: Vector3): Box2 {
  const toView = new Matrix4().lookAt(eye, target, UNIT_Y).setPosition(eye).invert();
  const [outline, corner, seen] = [new Box2(), new Vector3(), new Vector2()];
  for (const { min, max } of boxes) {
    for (let index = 0; index < 8; index++) {
      corner.set((index & 1 ? max : min).x, (index & 2 ? max : min).y, (index & 4 ? max : min).z);
      corner.applyMatrix4(toView);
      outline.expandByPoint(seen.set(corner.x, corner.y).divideScalar(Math.max(-corner.z, 0.5)));
    }
  }
  return outline;
}

/** Circles a bench, from in front of it. At first all that can be worked or read is in view. */
export class BenchCamera {
  readonly camera = new PerspectiveCamera(48, 1, 0.1, 120);
  private orbit = { ...HOME };
  /** How far a zoom has moved the view rightwards and upwards, in metres. */
  private readonly pan = new Vector2();
  private experiment = '';
  /** Where each node has been, by its name. It only grows, so the view does not swing with a bob. */
  private readonly swept = new Map<string, Box3>();
  /** In bench space. `tangents` are those of half the width and height that must be seen. */
  private home = { target: new Vector3(), distanceM: 0, tangents: new Vector2() };

  constructor() {
    this.fit();
  }

  reset(): void {
    this.orbit = { ...HOME };
    this.pan.set(0, 0);
    this.swept.clear();
    this.fit();
  }

  /** Takes in what is on the bench now. */
  frame(bench: BenchMirror): void {
    if (bench.info.experiment !== this.experiment) this.reset();
    this.experiment = bench.info.experiment;
    let grown = false;
    for (const placed of bench.placed.values()) {
      const part = framedPartOf(placed);
      const known = this.swept.get(placed.node.name);
      if (!part || known?.containsBox(part)) continue;
      this.swept.set(placed.node.name, known?.union(part) ?? part);
      grown = true;
    }
    if (grown) this.fit();
  }

  /** By a drag of this many pixels. */
  drag(right: number, down: number): void {
    this.orbit.turnRad = MathUtils.clamp(this.orbit.turnRad - 0.004 * right, -1.3, 1.3);
    this.orbit.fromTopRad = MathUtils.clamp(this.orbit.fromTopRad - 0.004 * down, 0.5, 1.6);
  }

  /** In towards `point`, which goes from -1 to 1 across the view, or out towards the whole bench. */
  zoom(factor: number, point: Vector2): void {
    const before = this.orbit.zoom;
    const after = (this.orbit.zoom = MathUtils.clamp(before * factor, 0.3, 1.3));
    if (after > before) {
      this.pan.multiplyScalar(after < 1 ? (1 - after) / (1 - before) : 0);
    } else if (after < 1) {
      const { fov, aspect } = this.camera;
      const lostM = (before - after) * this.home.distanceM * Math.tan(MathUtils.degToRad(fov / 2));
      this.pan.add(new Vector2(aspect * point.x, point.y).multiplyScalar(lostM));
    }
  }

  place(bench: Pose, aspect: number): PerspectiveCamera {
    const { camera } = this;
    const { fromTopRad, turnRad, zoom } = this.orbit;
    const { target, distanceM, tangents } = this.home;
    camera.aspect = aspect;
    camera.fov = MathUtils.radToDeg(2 * Math.atan(Math.max(tangents.y, tangents.x / aspect)));
    camera.updateProjectionMatrix();
    bench.place(
      new Vector3().setFromSphericalCoords(zoom * distanceM, fromTopRad, turnRad).add(target),
      camera.position,
    );
    camera.lookAt(bench.place(target));
    camera.translateX(this.pan.x).translateY(this.pan.y).updateMatrixWorld();
    return camera;
  }

  private fit(): void {
    const boxes = [LEAST_FRAME, ...this.swept.values()];
    const whole = boxes.reduce((sum, box) => sum.union(box), new Box3());
    const { least, most, beforeNearest } = DISTANCE_M;
    const distanceM = MathUtils.clamp(whole.max.z + beforeNearest, least, most);
    const toEye = new Vector3().setFromSphericalCoords(distanceM, HOME.fromTopRad, HOME.turnRad);
    const target = whole.getCenter(new Vector3()).setZ(0);
    const outline = () => outlineOf(boxes, target.clone().add(toEye), target);
    // Near things look larger, so the middle of the picture is not the middle of the boxes.
    const offCentre = outline().getCenter(new Vector2());
    target.add(new Vector3(offCentre.x, offCentre.y, 0).multiplyScalar(0.8 * distanceM));
    const { min, max } = outline();
    this.home = { target, distanceM, tangents: max.max(min.negate()).multiply(MARGIN) };
  }
}
