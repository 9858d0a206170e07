import type { RoomMirror } from '../../room/room_mirror';
import type { RoomContext } from './room_context';

export type CameraMode = 'orbit' | 'follow' | 'eyes';

export const nowS = (): number => performance.now() / 1000;

/** A room on a stage, live or recorded, and what the instructor has picked in it. */
export abstract class ViewedRoom {
  abstract readonly mirror: RoomMirror;
  /** When something that is drawn in 3D last changed. */
  movedAtS = 0;

  /** Students, in the order in which they were picked. */
  readonly picked = new Set<number>();
  benchId = 1;
  cameraMode: CameraMode = 'orbit';
  /** Where the orbit was last sent: to a bench, or with 0 to the whole room. */
  cameraGoal = { benchId: 0 };

  constructor(readonly session: RoomContext) {}

  /** A large dialog hides the stage, which then leaves the GPU to that. */
  get covered(): boolean {
    return false;
  }

  /** Whom the camera follows: the student picked last, or 0. */
  get subjectId(): number {
    return [...this.picked].at(-1) ?? 0;
  }

  pick(personIds: readonly number[]): void {
    this.session.change(() => {
      this.picked.clear();
      for (const id of personIds) this.picked.add(id);
      if (this.picked.size === 0) this.cameraMode = 'orbit';
    });
  }

  /** 0 shows the whole room. */
  showBench(benchId: number): void {
    this.session.change(() => {
      if (benchId !== 0) this.benchId = benchId;
      this.cameraMode = 'orbit';
      this.cameraGoal = { benchId };
    });
  }

  /** Without anyone picked, it takes the first student who has a body. */
  setCameraMode(mode: CameraMode): void {
    if (mode !== 'orbit' && this.picked.size === 0) {
      this.pick([...this.mirror.avatars.keys()].slice(0, 1));
    }
    this.session.change(() => (this.cameraMode = this.picked.size > 0 ? mode : 'orbit'));
  }
}
