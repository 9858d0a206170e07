import {
  BoxGeometry,
  type BufferGeometry,
  CatmullRomCurve3,
  Color,
  ConeGeometry,
  CylinderGeometry,
  Group,
  LatheGeometry,
  Quaternion,
  SphereGeometry,
  TubeGeometry,
  Vector2,
  Vector3,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';

import { aboutAxis, ORIGIN, Pose, UNIT_X, UNIT_Y } from '../body/geometry';
import { NodeKind, NodeStyle } from '../generated/scene_pb';
import { type BenchMirror, isDisplay, isSane, type PlacedNode } from '../room/bench_mirror';
import { type SceneLanguage, textIn } from '../room/scene_text';
import type { FlatBatch } from './flat_batch';
import { drawPath, drawTrail } from './paths';
import { drawChart, type PlotContext } from './plots';
import { drawShadows } from './shadows';
import { SolidBatch } from './solid_batch';
import { StrokeBatch } from './stroke_batch';

const Y_TO_Z = aboutAxis(UNIT_X, Math.PI / 2);
const ACTIVE_BUTTON = 0x1f9d6b;
const PAINT_LIFT_M = 0.0006;
/** Of paths and trails, in the whole room. Each is two triangles. */
const MOST_STROKES = 60_000;
/** A ball or a rod that looks narrower than this needs few triangles. */
const COARSE_BELOW_RAD = 0.012;
/** Lower text is under two pixels high, and is left out. */
const LEAST_TEXT_RAD = 0.0015;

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

/** An open ring about Y, of diameter 1 and height 1, whose wall is 0.1 thick. */
function makeRing(): BufferGeometry {
  const corners = [
    [0.4, -0.5],
    [0.5, -0.5],
    [0.5, 0.5],
    [0.4, 0.5],
  ].map(([x, y]) => new Vector2(x, y));
  // Each face is made by itself, so that the edges between them are sharp.
  return mergeGeometries(
    corners.map((corner, at) => new LatheGeometry([corner, corners[(at + 1) % 4]], 28)),
  );
}

function brighter(hex: number): number {
  return new Color(hex).lerp(new Color(0xffffff), 0.16).getHex();
}

/** Draws benches: one draw call for each shape, one for lines in space, and the rest into `flats`. */
export class BenchPainter extends Group {
  private readonly solids = {
    box: new SolidBatch(new BoxGeometry()),
    sphere: new SolidBatch(new SphereGeometry(0.5, 20, 12)),
    cylinder: new SolidBatch(new CylinderGeometry(0.5, 0.5, 1, 20)),
    bead: new SolidBatch(new SphereGeometry(0.5, 8, 5)),
    cord: new SolidBatch(new CylinderGeometry(0.5, 0.5, 1, 6)),
    ring: new SolidBatch(makeRing()),
    cone: new SolidBatch(new ConeGeometry(0.5, 1, 12)),
    coil: new SolidBatch(makeCoil()),
  };
  private readonly strokes = new StrokeBatch(MOST_STROKES);
  // Of the node being drawn, in the room.
  private distanceM = 0;
  private readonly origin = new Vector3();
  private readonly turn = new Quaternion();
  private readonly size = new Vector3();

  constructor(private readonly flats: FlatBatch) {
    super();
    this.add(...Object.values(this.solids), this.strokes);
  }

  /** `lit` are the nodes that a hand or the mouse could work now. */
  paint(
    bench: BenchMirror,
    eye: Vector3,
    language: SceneLanguage,
    lit: ReadonlySet<PlacedNode>,
  ): void {
    const { samples, runTimeS, pose, info } = bench;
    const distanceM = eye.distanceTo(pose.position);
    const context = { samples, runTimeS, trueSeconds: info.trueSeconds, language, distanceM };
    if (!isDisplay(bench.id)) drawShadows(this.flats, bench);
    // Flat things cover each other in their order, and a label may float in front of a chart.
    for (const charts of [true, false]) {
      for (const placed of bench.placed.values()) {
        const { node } = placed;
        if ((node.kind === NodeKind.CHART) !== charts || !placed.drawable) continue;
        this.distanceM = eye.distanceTo(pose.place(placed.origin, this.origin));
        this.turn.multiplyQuaternions(pose.rotation, placed.rotation);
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
  }

  /** Shows what was painted since the last call. */
  flush(): void {
    for (const batch of Object.values(this.solids)) batch.flush();
    this.strokes.flush();
  }

  private paintNode(
    bench: BenchMirror,
    placed: PlacedNode,
    color: number,
    context: PlotContext,
  ): void {
    const { origin, turn, size, solids, flats, strokes, distanceM } = this;
    const { node } = placed;
    const text = textIn(node.text, context.language);
    switch (node.kind) {
      case NodeKind.BOX:
        return solids.box.push(origin, turn, size, color);
      case NodeKind.SPHERE:
        return (
          this.looksSmall(Math.max(size.x, size.y, size.z)) ? solids.bead : solids.sphere
        ).push(origin, turn, size, color);
      case NodeKind.CYLINDER:
        return (
          node.style === NodeStyle.RING ? solids.ring : this.rodsOf(Math.max(size.x, size.z))
        ).push(origin, turn, size, color);
      case NodeKind.ARROW:
        if (node.style === NodeStyle.BAR) return this.paintBar(bench, placed.vector, color);
        return this.paintArrow(placed.vector.clone().applyQuaternion(bench.pose.rotation), color);
      case NodeKind.SPRING:
        return this.paintSpring(bench, placed, color);
      case NodeKind.LABEL:
        return flats
          .on(origin, turn, PAINT_LIFT_M)
          .fitText(text, size.x, size.y, color, LEAST_TEXT_RAD * distanceM);
      case NodeKind.BUTTON:
        return this.paintButton(text, node.active, color);
      case NodeKind.KNOB:
        return this.paintKnob(text, placed.angleRad, color);
      case NodeKind.CHART:
        return drawChart(flats.on(origin, turn, PAINT_LIFT_M), node, context);
      case NodeKind.TRAIL:
        return drawTrail(strokes, new Pose(origin, bench.pose.rotation), node, context);
      case NodeKind.PATH:
        return drawPath(strokes, new Pose(origin, bench.pose.rotation), node, distanceM);
      default: // A kind from a newer server.
    }
  }

  private looksSmall(widthM: number): boolean {
    return widthM < COARSE_BELOW_RAD * this.distanceM;
  }

  private rodsOf(widthM: number): SolidBatch {
    return this.looksSmall(widthM) ? this.solids.cord : this.solids.cylinder;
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
    this.pushAlong(this.rodsOf(width), vector, [0, shaft], width, color);
    this.pushAlong(this.solids.cone, vector, [shaft, length], 2.4 * width, color);
  }

  /** `vector` is in bench space, so that an upright bar's faces are square to the bench. */
  private paintBar({ pose }: BenchMirror, vector: Vector3, color: number): void {
    const { origin, turn, size } = this;
    const length = vector.length();
    if (length === 0) return;
    turn.setFromUnitVectors(UNIT_Y, vector.clone().normalize()).premultiply(pose.rotation);
    origin.addScaledVector(vector.clone().applyQuaternion(pose.rotation), 0.5);
    this.solids.box.push(origin, turn, size.set(size.x, length, size.x), color);
  }

  private paintSpring(bench: BenchMirror, { node }: PlacedNode, color: number): void {
    const [from, to] = [bench.placed.get(node.fromNodeId), bench.placed.get(node.toNodeId)];
    if (!from || !to || !isSane(from.origin) || !isSane(to.origin)) return;
    if (from.origin.equals(to.origin)) return;
    const span = bench.pose.place(to.origin).sub(bench.pose.place(from.origin, this.origin));
    const batch = node.style === NodeStyle.STRAIGHT ? this.rodsOf(this.size.x) : this.solids.coil;
    this.pushAlong(batch, span.clone().normalize(), [0, span.length()], this.size.x, color);
  }

  private paintButton(text: string, down: boolean, color: number): void {
    const { origin, turn, size } = this;
    if (down) origin.add(new Vector3(0, 0, -0.4 * size.z).applyQuaternion(turn));
    this.solids.box.push(origin, turn, size, color);
    this.flats.on(origin, turn, size.z / 2 + PAINT_LIFT_M);
    this.flats.fitText(
      text,
      0.88 * size.x,
      (text.length > 1 ? 0.6 : 0.9) * size.y,
      0xffffff,
      LEAST_TEXT_RAD * this.distanceM,
    );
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
