import {
  BoxGeometry,
  type BufferGeometry,
  CatmullRomCurve3,
  Color,
  ConeGeometry,
  CylinderGeometry,
  Group,
  Quaternion,
  SphereGeometry,
  TubeGeometry,
  Vector3,
} from 'three';

import { aboutAxis, ORIGIN, UNIT_X, UNIT_Y } from '../body/geometry';
import { NodeKind } from '../generated/scene_pb';
import { type BenchMirror, isDisplay, type PlacedNode } from '../room/bench_mirror';
import { type SceneLanguage, textIn } from '../room/scene_text';
import type { FlatBatch } from './flat_batch';
import { drawChart, drawTrail, type PlotContext } from './plots';
import { SolidBatch } from './solid_batch';

/** Takes a flat thing's plane to the floor's, facing up. */
export const FACE_UP: Readonly<Quaternion> = aboutAxis(UNIT_X, -Math.PI / 2);
const Y_TO_Z = aboutAxis(UNIT_X, Math.PI / 2);
const NO_TURN = new Quaternion();
const ACTIVE_BUTTON = 0x1f9d6b;
const PAINT_LIFT_M = 0.0006;

/** A coil of diameter 1 along Y from -0.5 to 0.5. Its wire is round at eight times that length. */
function makeCoil(): BufferGeometry {
  const [turns, pointsPerTurn, length] = [14, 9, 8];
  const count = turns * pointsPerTurn;
  const points = Array.from({ length: count + 1 }, (_, index) => {
    const angleRad = (2 * Math.PI * index) / pointsPerTurn;
    return new Vector3().setFromCylindricalCoords(0.5, angleRad, length * (index / count - 0.5));
  });
  return new TubeGeometry(new CatmullRomCurve3(points), count, 0.06, 4).scale(1, 1 / length, 1);
}

function brighter(hex: number): number {
  return new Color(hex).lerp(new Color(0xffffff), 0.16).getHex();
}

/** Draws benches: one draw call for each shape, and the rest into `flats`. */
export class BenchPainter extends Group {
  private readonly solids = {
    box: new SolidBatch(new BoxGeometry()),
    sphere: new SolidBatch(new SphereGeometry(0.5, 20, 12)),
    cylinder: new SolidBatch(new CylinderGeometry(0.5, 0.5, 1, 20)),
    cone: new SolidBatch(new ConeGeometry(0.5, 1, 12)),
    coil: new SolidBatch(makeCoil()),
  };
  // Of the node being drawn, in the room.
  private readonly origin = new Vector3();
  private readonly turn = new Quaternion();
  private readonly size = new Vector3();

  constructor(private readonly flats: FlatBatch) {
    super();
    this.add(...Object.values(this.solids));
  }

  /** `lit` are the nodes that a hand or the mouse could work now. */
  paint(
    bench: BenchMirror,
    eye: Vector3,
    language: SceneLanguage,
    lit: ReadonlySet<PlacedNode>,
  ): void {
    const { samples, runTimeS, pose } = bench;
    const context = { samples, runTimeS, language, distanceM: eye.distanceTo(pose.position) };
    // The shadow is a table's.
    if (!isDisplay(bench.id)) {
      this.flats.on(pose.position, this.turn.multiplyQuaternions(pose.rotation, FACE_UP), 0.002);
      this.flats.rectangle(0, 0, 3.3, 1.9, 0x1c1408, { opacity: 0.3, radius: 0.7, blur: 0.7 });
    }
    for (const placed of bench.placed.values()) {
      if (!placed.visible) continue;
      const { node } = placed;
      pose.place(placed.origin, this.origin);
      const { x, y, z, w } = node.rotation ?? NO_TURN;
      this.turn.set(x, y, z, w).normalize().premultiply(pose.rotation);
      this.size.copy(node.size ?? ORIGIN);
      const color = node.kind === NodeKind.BUTTON && node.active ? ACTIVE_BUTTON : node.color;
      this.paintNode(
        bench,
        placed,
        lit.has(placed) || node.hold ? brighter(color) : color,
        context,
      );
    }
  }

  /** Shows what was painted since the last call. */
  flush(): void {
    for (const batch of Object.values(this.solids)) batch.flush();
  }

  private paintNode(
    bench: BenchMirror,
    placed: PlacedNode,
    color: number,
    context: PlotContext,
  ): void {
    const { origin, turn, size, solids, flats } = this;
    const { node } = placed;
    const text = textIn(node.text, context.language);
    switch (node.kind) {
      case NodeKind.BOX:
        return solids.box.push(origin, turn, size, color);
      case NodeKind.SPHERE:
        return solids.sphere.push(origin, turn, size, color);
      case NodeKind.CYLINDER:
        return solids.cylinder.push(origin, turn, size, color);
      case NodeKind.ARROW:
        return this.paintArrow(placed.vector.clone().applyQuaternion(bench.pose.rotation), color);
      case NodeKind.SPRING:
        return this.paintSpring(bench, placed, color);
      case NodeKind.LABEL:
        return flats.on(origin, turn, PAINT_LIFT_M).fitText(text, size.x, size.y, color);
      case NodeKind.BUTTON:
        return this.paintButton(text, node.active, color);
      case NodeKind.KNOB:
        return this.paintKnob(text, placed.angleRad, color);
      case NodeKind.CHART:
        return drawChart(flats.on(origin, turn, PAINT_LIFT_M), node, context);
      case NodeKind.TRAIL:
        turn.multiplyQuaternions(bench.pose.rotation, FACE_UP);
        return drawTrail(flats.on(origin, turn, PAINT_LIFT_M), node, context);
      default: // A kind from a newer server.
    }
  }

  /** A shape along Y, from `from` to `to` metres out from the origin along `direction`. */
  private pushAlong(
    batch: SolidBatch,
    direction: Vector3,
    [from, to]: number[],
    width: number,
    color: number,
  ): void {
    const middle = this.origin.clone().addScaledVector(direction, (from + to) / 2);
    this.turn.setFromUnitVectors(UNIT_Y, direction);
    batch.push(middle, this.turn, new Vector3(width, to - from, width), color);
  }

  private paintArrow(vector: Vector3, color: number): void {
    const length = vector.length();
    if (length < 0.002) return;
    const width = Math.min(this.size.x, length / 2);
    const shaft = length - Math.min(3 * width, 0.6 * length);
    vector.normalize();
    this.pushAlong(this.solids.cylinder, vector, [0, shaft], width, color);
    this.pushAlong(this.solids.cone, vector, [shaft, length], 2.4 * width, color);
  }

  private paintSpring(bench: BenchMirror, { node }: PlacedNode, color: number): void {
    const [from, to] = [bench.placed.get(node.fromNodeId), bench.placed.get(node.toNodeId)];
    if (!from || !to || from.origin.equals(to.origin)) return;
    const span = bench.pose.place(to.origin).sub(bench.pose.place(from.origin, this.origin));
    this.pushAlong(
      this.solids.coil,
      span.clone().normalize(),
      [0, span.length()],
      this.size.x,
      color,
    );
  }

  private paintButton(text: string, down: boolean, color: number): void {
    const { origin, turn, size } = this;
    if (down) origin.add(new Vector3(0, 0, -0.4 * size.z).applyQuaternion(turn));
    this.solids.box.push(origin, turn, size, color);
    this.flats.on(origin, turn, size.z / 2 + PAINT_LIFT_M);
    this.flats.fitText(text, 0.88 * size.x, (text.length > 1 ? 0.6 : 0.9) * size.y, 0xffffff);
  }

  private paintKnob(caption: string, angleRad: number, color: number): void {
    const { origin, turn, flats } = this;
    const { x: diameter, z: depth } = this.size;
    const upright = turn.clone().multiply(Y_TO_Z);
    this.solids.cylinder.push(origin, upright, new Vector3(diameter, depth, diameter), color);
    const [x, y] = [-Math.sin(angleRad) * diameter, Math.cos(angleRad) * diameter];
    flats.on(origin, turn, depth / 2 + PAINT_LIFT_M);
    flats.line(0.12 * x, 0.12 * y, 0.44 * x, 0.44 * y, 0.1 * diameter, 0x1b2330);
    flats.on(origin, turn, -depth / 2 + 2 * PAINT_LIFT_M);
    flats.text(caption, 0, -0.8 * diameter, 0.4 * diameter, 0xffffff);
  }
}
