import { create } from '@bufbuild/protobuf';
import { MathUtils, Quaternion, Vector3, type Vector3Like } from 'three';

import type { Avatar } from '../body/avatar';
import { ORIGIN, Pose, UNIT_Y } from '../body/geometry';
import { Joint, LEFT, onSide, RIGHT } from '../body/skeleton';
import {
  BenchInfoSchema,
  type BenchMotion,
  type BenchUpdate,
  HandleKind,
  type Hold,
  type Node,
  type NodeMotion,
} from '../generated/scene_pb';
import { setInOrder } from './by_id';
import { SampleTable } from './sample_table';
import { Timeline } from './timeline';

const MOTION_UNIT_M = 0.0002;
const FIRST_DISPLAY_ID = 1000;
const MOST_LENGTH_M = 100;
const NO_TURN = new Quaternion();

/**
 * Whether a bench is shown to one person alone, as a study's station is. No group works there, and
 * it need not have a table.
 */
export function isDisplay(benchId: number): boolean {
  return benchId >= FIRST_DISPLAY_ID;
}

/** Whether a point, size or vector of a bench could be meant: it is a number, and fits a hall. */
export function isSane({ x, y, z }: Vector3Like): boolean {
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) <= MOST_LENGTH_M;
}

/** A node at the moment that is drawn, in bench space. */
export class PlacedNode {
  readonly origin = new Vector3();
  /** Its own rotation, and then the turn in its motion. */
  readonly rotation = new Quaternion();
  /** Of an arrow: from its tail to its tip. */
  readonly vector = new Vector3();
  /** Of a knob. */
  angleRad = 0;
  /** Of its own motion, as that is drawn. */
  speedMS = 0;
  visible = true;

  constructor(public node: Node) {}

  /** It is visible, and has no bad value. */
  get drawable(): boolean {
    return (
      this.visible && isSane(this.origin) && isSane(this.vector) && isSane(this.node.size ?? ORIGIN)
    );
  }
}

interface IndexedMotion {
  motion: BenchMotion;
  byNode: Map<number, NodeMotion>;
}

/** What the server has said about one bench. */
export class BenchMirror {
  info = create(BenchInfoSchema);
  /** Bench space in the room. */
  readonly pose = new Pose();
  readonly nodes = new Map<number, Node>();
  readonly samples = new SampleTable();
  /** By id, parents first, as `play` left them. */
  readonly placed = new Map<number, PlacedNode>();
  /** The run's own clock, as `play` left it. */
  runTimeS = 0;
  /** The moment that is drawn, on the server's clock. */
  shownS = 0;
  private readonly timeline = new Timeline<IndexedMotion>(
    (from, to) => from.motion.cut !== to.motion.cut,
    true,
  );

  constructor(readonly id: number) {}

  get latestMotion(): BenchMotion | undefined {
    return this.timeline.newest?.motion;
  }

  /** While time stands still: the row of the samples for exactly the run's time. Else it is empty. */
  get row(): readonly number[] {
    return this.latestMotion?.row ?? [];
  }

  apply(update: BenchUpdate, arrivalS: number): void {
    if (update.info) {
      this.info = update.info;
      this.pose.position.copy(update.info.position ?? ORIGIN);
      this.pose.rotation.setFromAxisAngle(UNIT_Y, update.info.yawRad);
    }
    if (update.replaceNodes) {
      this.nodes.clear();
      this.placed.clear();
      this.timeline.clear();
    }
    for (const node of update.nodes) {
      this.nodes.set(node.id, node);
      setInOrder(this.placed, node.id, new PlacedNode(node));
    }
    const { motion, samples } = update;
    if (motion) {
      const byNode = new Map(motion.nodes.map((node) => [node.nodeId, node]));
      this.timeline.add({ motion, byNode }, motion.serverTimeS, arrivalS);
    }
    if (samples) this.samples.append(samples);
  }

  /** Places every node. One that is held goes with its holder's hand, as that is being drawn. */
  play(serverTimeS: number, avatars: ReadonlyMap<number, Avatar>): void {
    const { from, to, share = 0, gapS = 0 } = this.timeline.play(serverTimeS) ?? {};
    this.runTimeS = MathUtils.lerp(from?.motion.runTimeS ?? 0, to?.motion.runTimeS ?? 0, share);
    this.shownS = serverTimeS - this.timeline.delayS;
    for (const placed of this.placed.values()) {
      const { node, origin } = placed;
      const parent = node.parentId < node.id ? this.placed.get(node.parentId) : undefined;
      placed.visible = !node.hidden && (parent?.visible ?? true);
      placeBetween(placed, from?.byNode.get(node.id), to?.byNode.get(node.id), share, gapS);
      origin.add(node.position ?? ORIGIN).add(parent?.origin ?? ORIGIN);
      const holder = node.hold && avatars.get(node.hold.personId);
      if (node.hold && holder && node.handle?.kind === HandleKind.GRAB) {
        this.placeInHand(node.hold, holder, origin);
      }
    }
  }

  private placeInHand(hold: Hold, holder: Avatar, origin: Vector3): void {
    const hand = holder.joint(onSide(Joint.hand, hold.rightHand ? RIGHT : LEFT));
    const inBench = this.pose.inverse().times(hand);
    inBench.place(hold.pointInHand ?? ORIGIN, origin).add(hold.offset ?? ORIGIN);
    origin.max(hold.min ?? ORIGIN).min(hold.max ?? ORIGIN);
  }
}

const scratchTurn = new Quaternion();
const turnAxis = new Vector3();

function readTurn(motion: NodeMotion | undefined, out: Quaternion): Quaternion {
  if (!motion) return out.identity();
  const angleRad =
    turnAxis.set(motion.turnXMrad, motion.turnYMrad, motion.turnZMrad).length() / 1000;
  return out.setFromAxisAngle(turnAxis.normalize(), angleRad);
}

/** One that is absent, or has no usable length, is no rotation. */
function readRotation({ rotation }: Node, out: Quaternion): Quaternion {
  const { x, y, z, w } = rotation ?? NO_TURN;
  const length = out.set(x, y, z, w).length();
  return length > 1e-3 && length < Infinity ? out.normalize() : out.identity();
}

function placeBetween(
  placed: PlacedNode,
  from: NodeMotion | undefined,
  to: NodeMotion | undefined,
  share: number,
  gapS: number,
): void {
  const mix = (start = 0, end = 0): number => MathUtils.lerp(start, end, share);
  placed.origin.set(mix(from?.x, to?.x), mix(from?.y, to?.y), mix(from?.z, to?.z));
  placed.origin.multiplyScalar(MOTION_UNIT_M);
  const step = (axis: 'x' | 'y' | 'z'): number => (to?.[axis] ?? 0) - (from?.[axis] ?? 0);
  placed.speedMS =
    gapS > 0 ? (Math.hypot(step('x'), step('y'), step('z')) * MOTION_UNIT_M) / gapS : 0;
  placed.vector.set(
    mix(from?.vectorX, to?.vectorX),
    mix(from?.vectorY, to?.vectorY),
    mix(from?.vectorZ, to?.vectorZ),
  );
  placed.vector.multiplyScalar(MOTION_UNIT_M);
  placed.angleRad = mix(from?.angleMrad, to?.angleMrad) / 1000;
  readTurn(from, placed.rotation).slerp(readTurn(to, scratchTurn), share);
  placed.rotation.multiply(readRotation(placed.node, scratchTurn));
}
