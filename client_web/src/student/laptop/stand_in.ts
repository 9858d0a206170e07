// The made-up person who works a bench for a student at a laptop. The server sees a head and one
// controller, as from a headset, so the same rules hold for everyone.

import { create } from '@bufbuild/protobuf';
import { Euler, MathUtils, Matrix4, Quaternion, Vector3 } from 'three';

import { Pose } from '../../body/geometry';
import type { Tracking } from '../../body/tracking';
import { ControllerSchema } from '../../generated/tracking_pb';

/** In bench space, of someone who stands and watches. */
const STANDING = { y: 1.6, z: 1 };
/** From the hand to the eyes of someone who reaches comfortably. */
const EYES_FROM_HAND = new Vector3(-0.14, 0.56, 0.22);
/** For anything higher, they rise from the floor as if on a ladder. */
const HIGHEST_REACH_M = 1.7;
const RESTING_HAND = new Vector3(0.22, -0.62, -0.12);
const SIDESTEP_M_S = 4;
/** Slower than the solver takes for a jump of the tracking space. */
const LEAN_M_S = 1.8;
const HAND_M_S = 3;
/** Palm down, with the fingers forward and a little down. */
const GRIP_ROTATION = new Quaternion()
  .setFromRotationMatrix(
    new Matrix4().makeBasis(new Vector3(0, 1, 0), new Vector3(0, 0, 1), new Vector3(1, 0, 0)),
  )
  .premultiply(new Quaternion().setFromEuler(new Euler(-0.6, 0, 0)));

function moveTowards(point: Vector3, goal: Vector3, mostM: number): void {
  point.add(goal.clone().sub(point).clampLength(0, mostM));
}

export class StandIn {
  /** How high the play space is above the floor. Eyes that rose by themselves would be a jump. */
  private liftM = 0;
  // Both from the origin of the play space.
  private readonly eyes = new Vector3(0, STANDING.y, STANDING.z);
  private readonly hand = this.eyes.clone().add(RESTING_HAND);

  /** `acrossM` is sideways along the bench. The play space goes there, so that the legs walk. */
  constructor(private acrossM: number) {}

  /** In bench space. */
  get grip(): Vector3 {
    return new Vector3(this.acrossM, this.liftM, 0).add(this.hand);
  }

  /** Moves the hand towards a point of bench space, or lets it rest. */
  advance(goalInBench: Vector3 | undefined, stepS: number): void {
    const wantedLiftM = Math.max((goalInBench?.y ?? 0) - HIGHEST_REACH_M, 0);
    this.liftM += MathUtils.clamp(wantedLiftM - this.liftM, -LEAN_M_S * stepS, LEAN_M_S * stepS);
    const goal = goalInBench?.clone().setY(goalInBench.y - wantedLiftM);
    const eyes =
      goal?.clone().add(EYES_FROM_HAND) ?? new Vector3(this.acrossM, STANDING.y, STANDING.z);
    const mostM = SIDESTEP_M_S * stepS;
    this.acrossM += MathUtils.clamp(eyes.x - this.acrossM, -mostM, mostM);
    moveTowards(this.eyes, new Vector3(0, Math.min(eyes.y, STANDING.y), eyes.z), LEAN_M_S * stepS);
    // The hand keeps to the head, so that it is never out of reach on the way.
    const fromEyes = goal?.clone().sub(eyes.setY(Math.min(eyes.y, STANDING.y))) ?? RESTING_HAND;
    moveTowards(this.hand, this.eyes.clone().add(fromEyes), HAND_M_S * stepS);
  }

  /** `bench` is bench space in the room. */
  tracking(bench: Pose, squeezing: boolean, timeS: number): Tracking {
    const playSpace = bench.times(new Pose(new Vector3(this.acrossM, this.liftM, 0)));
    const pitchRad = -0.15 - 3 * Math.min(STANDING.y - this.eyes.y, 0.2);
    const head = new Pose(this.eyes, new Quaternion().setFromEuler(new Euler(pitchRad, 0, 0)));
    const controller = create(ControllerSchema, {
      squeeze: squeezing ? 1 : 0,
      triggerTouched: true,
    });
    const grip = playSpace.times(new Pose(this.hand, GRIP_ROTATION));
    return {
      timeS,
      playSpace,
      head: { pose: playSpace.times(head), tracked: true },
      hands: [undefined, { kind: 'grip', pose: grip, tracked: true, controller }],
    };
  }
}
