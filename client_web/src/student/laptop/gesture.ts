import { MathUtils, Plane, Vector3 } from 'three';

import { ORIGIN, UNIT_X, UNIT_Y, UNIT_Z } from '../../body/geometry';
import { HandleKind } from '../../generated/scene_pb';
import type { BenchMirror, PlacedNode } from '../../room/bench_mirror';
import { poseOf } from '../benches';

/** Clockwise round a knob's rim, at most this much in one frame, so that its sense is clear. */
const MOST_TURN_RAD = 0.5;
const ARRIVED_M = 0.015;
/** A body that moves is caught from farther off. */
const CAUGHT_M = 0.05;
/** A hand that has not arrived after this many answers will get no closer. */
const MOST_ANSWERS = 60;
/** A handle's box that is thinner than this along an axis does not let the body move that way. */
const LEAST_EXTENT_M = 0.01;

/**
 * The plane through a body in which the mouse drags it, in bench space. It is upright and faces the
 * students if the body can be lifted, and level if it cannot. `level` asks for the level one of a
 * body that can also move nearer and farther.
 */
export function dragPlaneOf({ node, origin }: PlacedNode, level = false): Plane {
  const extents = new Vector3().subVectors(node.handle?.max ?? ORIGIN, node.handle?.min ?? ORIGIN);
  const [sideways, upwards, away] = extents.toArray().map((extent) => extent > LEAST_EXTENT_M);
  const upright = away && !sideways ? UNIT_X : UNIT_Z;
  const normal = !upwards || (level && away) ? UNIT_Y : upright;
  return new Plane().setFromNormalAndCoplanarPoint(normal, origin);
}

/** What the server last said about the hand. */
export interface SolvedHand {
  frameNumber: number;
  /** In bench space. */
  grip: Vector3;
  closed: boolean;
}

/**
 * One press of the mouse on a node: reach, close the hand, move, and open it. Each step waits until
 * the server has seen the last, so a quick click counts on a slow network or a slow page too.
 */
export class Gesture {
  stage: 'reaching' | 'closing' | 'holding' | 'opening' | 'done' = 'reaching';
  /** Of a body: where the mouse has dragged it, in bench space. */
  dragged: Vector3 | undefined;
  /** Of a knob: how far the mouse has turned it, clockwise. */
  turnRad = 0;
  /** The mouse button is up. */
  released = false;
  private readonly goal = new Vector3();
  private turnedRad = 0;
  private lastFrame = 0;
  private answers = 0;

  constructor(
    readonly bench: BenchMirror,
    readonly nodeId: number,
  ) {}

  get squeezing(): boolean {
    return this.stage === 'closing' || this.stage === 'holding';
  }

  /** The server lets go for a hand that falls silent. A drag that is not over takes hold again. */
  noteLetGo(): void {
    if (!this.squeezing || this.released) return;
    this.stage = 'reaching';
    this.answers = 0;
  }

  /** Returns where the hand should be. `sent` is where it was in the last frame. */
  advance(solved: SolvedHand, sent: Vector3): Vector3 {
    const placed = this.bench.placed.get(this.nodeId);
    const handle = placed?.node.handle;
    if (!placed?.visible || !handle) {
      this.stage = 'done';
      return this.goal;
    }
    if (solved.frameNumber !== this.lastFrame) this.answers++;
    this.lastFrame = solved.frameNumber;

    if (handle.kind === HandleKind.TURN) {
      if (this.stage === 'holding' && sent.distanceTo(this.goal) < ARRIVED_M) {
        this.turnedRad += MathUtils.clamp(
          this.turnRad - this.turnedRad,
          -MOST_TURN_RAD,
          MOST_TURN_RAD,
        );
      }
      const rim = new Vector3(Math.sin(this.turnedRad), Math.cos(this.turnedRad), 0);
      poseOf(placed).place(rim.multiplyScalar((placed.node.size?.x ?? 0) / 2), this.goal);
    } else if (this.stage === 'reaching') {
      this.goal.copy(placed.origin);
    } else if (this.stage === 'holding' && this.dragged) {
      this.goal.copy(this.dragged).clamp(handle.min ?? ORIGIN, handle.max ?? ORIGIN);
    }

    const catching = handle.kind === HandleKind.GRAB && this.stage === 'reaching';
    const arrived = solved.grip.distanceTo(this.goal) < (catching ? CAUGHT_M : ARRIVED_M);
    const turned =
      Math.abs(this.turnRad - this.turnedRad) < 1e-6 || handle.kind !== HandleKind.TURN;
    if (this.stage === 'holding' && !(this.released && turned)) this.answers = 0;
    else this.step(arrived || this.answers > MOST_ANSWERS, solved.closed);
    return this.goal;
  }

  private step(arrived: boolean, closed: boolean): void {
    const stuck = this.answers > MOST_ANSWERS;
    const [ready, next] = (
      {
        reaching: [arrived && !closed, 'closing'],
        closing: [closed || stuck, 'holding'],
        holding: [arrived, 'opening'],
        opening: [!closed || stuck, 'done'],
        done: [false, 'done'],
      } as const
    )[this.stage];
    if (!ready) return;
    this.stage = next;
    this.answers = 0;
  }
}
