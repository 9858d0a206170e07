import { Box3, type Camera, Raycaster, Vector2, Vector3 } from 'three';

import { RoomView } from '../../render/room_view';
import { language } from '../../text/language';
import type { ViewedRoom } from '../model/viewed_room';
import { CameraRig } from './camera_rig';
import { PacedCanvas } from './paced_canvas';
import { solidBounds } from './solid_bounds';

/** Poses are drawn a little late, so motion goes on for a while after the last news of it. */
const settleS = 0.6;
/** A bench with its board and its students, in bench space. */
const benchBounds = new Box3(new Vector3(-1.6, 0, -0.5), new Vector3(1.9, 2.3, 1.3));
/** A larger apparatus is framed too, but not a body that has flown off. */
const mostBenchBounds = new Box3(new Vector3(-3, 0, -3), new Vector3(3, 3.4, 3));

/** Draws a room on a canvas, but only while something in it changes. */
export class StageView {
  readonly view: RoomView;
  readonly rig: CameraRig;
  private readonly paced: PacedCanvas;
  private camera: Camera | undefined;
  private stale = true;
  private drawnAtS = -Infinity;
  /** What the last frame was drawn for. */
  private drawn = { choices: '', subject: '', layout: '', goal: {} };

  /** Throws without WebGL 2. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly room: ViewedRoom,
  ) {
    this.view = new RoomView(canvas, room.mirror);
    this.rig = new CameraRig(canvas, () => this.invalidate());
    this.paced = new PacedCanvas(this.view.renderer, {
      needsFrame: (resized) => this.needsFrame() || resized,
      draw: (timeS, resized) => this.draw(timeS, resized),
    });
  }

  dispose(): void {
    this.paced.dispose();
    this.rig.dispose();
    this.view.speaker.on = false;
    this.view.renderer.dispose();
    this.view.renderer.forceContextLoss();
  }

  invalidate(): void {
    this.stale = true;
  }

  /** The student at a point of the canvas, in CSS pixels. */
  personAt(x: number, y: number): number | undefined {
    if (!this.camera) return undefined;
    const { clientWidth, clientHeight } = this.canvas;
    const point = new Vector2((2 * x) / clientWidth - 1, 1 - (2 * y) / clientHeight);
    const ray = new Raycaster();
    ray.setFromCamera(point, this.camera);
    return this.view.personAt(ray);
  }

  private needsFrame(): boolean {
    const { room, drawn } = this;
    // Sound is played from the frames, so it needs them even when nobody sees them.
    if (room.covered && !this.view.speaker.on) return false;
    const choices = [language(), room.cameraMode, room.subjectId].join();
    if (choices !== drawn.choices || room.cameraGoal !== drawn.goal) this.invalidate();
    drawn.choices = choices;
    return this.stale || this.drawnAtS < room.movedAtS + settleS;
  }

  private draw(timeS: number, resized: boolean): void {
    const { room, view } = this;
    const stepS = timeS - Math.max(this.drawnAtS, this.paced.idleAtS);
    this.stale = false;
    this.drawnAtS = timeS;
    // The camera must be where the student is in this frame, not where they were in the last.
    if (room.cameraMode !== 'orbit') room.mirror.play(timeS);
    if (resized) this.rig.setAspect(this.paced.aspect);
    this.aim(resized);

    const throughEyes = room.cameraMode === 'eyes';
    view.language = language();
    view.listensClosely = !throughEyes;
    view.selectedId = room.subjectId;
    view.firstPersonId = throughEyes ? room.subjectId : 0;
    this.camera = this.rig.advance(stepS, throughEyes ? view.eyesOf(room.subjectId) : undefined);
    if (this.rig.gliding) this.invalidate();
    view.draw(this.camera, timeS);
  }

  private aim(resized: boolean): void {
    const { room, rig, drawn } = this;
    const { benches } = room.mirror;
    const layout = [benches.size, benches.get(room.cameraGoal.benchId)?.info.experiment].join();
    const sent = room.cameraGoal !== drawn.goal;
    const reshaped = resized || layout !== drawn.layout;
    if (room.cameraMode === 'orbit' && (sent || (reshaped && !rig.steered))) this.frameGoal();

    const eyes = room.cameraMode === 'follow' ? this.view.eyesOf(room.subjectId) : undefined;
    const subject = eyes ? String(room.subjectId) : '';
    if (eyes && subject !== drawn.subject) rig.approach(eyes);
    if (eyes) rig.follow(eyes);
    Object.assign(drawn, { layout, subject, goal: room.cameraGoal });
  }

  private frameGoal(): void {
    const { benches } = this.room.mirror;
    const chosen = benches.get(this.room.cameraGoal.benchId);
    const box = new Box3();
    this.room.mirror.play(this.drawnAtS);
    for (const bench of chosen ? [chosen] : benches.values()) {
      const bounds = solidBounds(bench).intersect(mostBenchBounds).union(benchBounds);
      box.union(bounds.translate(bench.pose.position));
    }
    if (box.isEmpty()) box.copy(benchBounds).expandByVector(new Vector3(3, 0, 3));
    if (chosen) this.rig.frame(box, chosen.info.yawRad + 0.25, 0.45);
    else this.rig.frame(box, 0.3, 0.55);
  }
}
