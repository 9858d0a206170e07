import { Plane, type Ray, Raycaster, Vector2, Vector3 } from 'three';

import { handMount } from '../../body/devices';
import { Pose, UNIT_Y } from '../../body/geometry';
import { Joint, onSide, RIGHT } from '../../body/skeleton';
import type { Tracking } from '../../body/tracking';
import { HandleKind, SceneEventKind } from '../../generated/scene_pb';
import type { RoomView } from '../../render/room_view';
import type { BenchMirror } from '../../room/bench_mirror';
import { language } from '../../text/language';
import { benchFor, rayIn, spotBefore, type Target, targetUnder } from '../benches';
import { nowS, type Student } from '../student';
import { BenchCamera } from './bench_camera';
import { dragPlaneOf, Gesture, type SolvedHand } from './gesture';
import { StandIn } from './stand_in';

/** Frames go out on a timer, so that a laptop that draws slowly still works a bench well. */
const FRAME_RATE_HZ = 40;
/** The stand-in stays at the last node for this long, in case the mouse comes back. */
const LINGER_S = 2;
const KNOB_RAD_PER_PX = Math.PI / 150;
const STALL_S = 0.4;
const MOST_QUEUED_CLICKS = 8;

/** A student who works a bench with a mouse or a finger. */
export class Laptop {
  benchId = 0;
  readonly lens = new BenchCamera();
  /** The first is being carried out. */
  readonly gestures: Gesture[] = [];
  private standIn = new StandIn(0);
  private tracking: Tracking | undefined;
  private hovered: Target | undefined;
  private lingering: { point: Vector3; untilS: number } | undefined;
  /** While the mouse button is down. Without a gesture it turns the camera. */
  private drag: { gesture?: Gesture; last: Vector2; plane: Plane; offset: Vector3 } | undefined;
  private readonly timer = window.setInterval(() => this.sendFrame(), 1000 / FRAME_RATE_HZ);
  private readonly listening = new AbortController();
  private readonly canvas: HTMLCanvasElement;

  constructor(
    private readonly student: Student,
    private readonly view: RoomView,
    private readonly onChange: () => void,
  ) {
    const canvas = (this.canvas = view.renderer.domElement);
    const options = { signal: this.listening.signal, passive: true };
    canvas.addEventListener('pointerdown', (event) => this.press(event), options);
    canvas.addEventListener('pointermove', (event) => this.move(event), options);
    canvas.addEventListener('lostpointercapture', () => this.release(), options);
    canvas.addEventListener('pointerleave', () => (this.hovered = undefined), options);
    canvas.addEventListener(
      'wheel',
      (event) => this.lens.zoom(event.deltaY > 0 ? 1.08 : 1 / 1.08, this.pointUnder(event)),
      options,
    );
    student.onTouch = ({ kind, nodeId }) => {
      const gesture = this.gestures.at(0);
      if (kind === SceneEventKind.RELEASE && gesture?.nodeId === nodeId) gesture.noteLetGo();
    };
    view.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    view.renderer.setAnimationLoop(() => this.draw());
  }

  get bench(): BenchMirror | undefined {
    return this.student.room.benches.get(this.benchId);
  }

  /** `spot` is where to stand in the room. Without one, it is a place of the student's own. */
  goTo(benchId: number, spot?: { x: number; z: number }): void {
    const bench = this.student.room.benches.get(benchId);
    if (!bench) return;
    const { x, z } = spot ?? spotBefore(bench, this.student.room.ownId, 1);
    this.standIn = new StandIn(bench.pose.inverse().place({ x, y: 0, z }).x);
    this.student.visit.benchId = this.benchId = benchId;
    this.gestures.length = 0;
    this.hovered = this.lingering = this.drag = undefined;
    this.lens.reset();
    this.onChange();
  }

  close(): void {
    window.clearInterval(this.timer);
    this.listening.abort();
    this.view.renderer.setAnimationLoop(null);
  }

  /** From -1 to 1 across the view, rightwards and upwards. */
  private pointUnder({ offsetX, offsetY }: MouseEvent): Vector2 {
    const { clientWidth, clientHeight } = this.canvas;
    return new Vector2((2 * offsetX) / clientWidth - 1, 1 - (2 * offsetY) / clientHeight);
  }

  private rayUnder(event: PointerEvent): Ray {
    const caster = new Raycaster();
    caster.setFromCamera(this.pointUnder(event), this.lens.camera);
    return caster.ray;
  }

  private press(event: PointerEvent): void {
    const { bench } = this;
    if (!bench || this.drag || event.button !== 0) return;
    this.canvas.setPointerCapture(event.pointerId);
    const ray = this.rayUnder(event);
    const placed = targetUnder(bench, ray)?.placed;
    const plane = placed ? dragPlaneOf(placed, event.shiftKey) : new Plane();
    this.drag = { last: new Vector2(event.clientX, event.clientY), plane, offset: new Vector3() };
    if (!placed || this.gestures.length >= MOST_QUEUED_CLICKS) return;
    const hit = rayIn(bench.pose, ray).intersectPlane(plane, new Vector3());
    this.drag.offset.subVectors(placed.origin, hit ?? placed.origin);
    this.drag.gesture = new Gesture(bench, placed.node.id);
    this.gestures.push(this.drag.gesture);
  }

  private move(event: PointerEvent): void {
    const { bench, drag } = this;
    if (!bench || !event.isPrimary) return;
    const ray = this.rayUnder(event);
    if (!drag) {
      this.hovered = targetUnder(bench, ray);
      return;
    }
    const [right, down] = [event.clientX - drag.last.x, event.clientY - drag.last.y];
    drag.last.set(event.clientX, event.clientY);
    if (!drag.gesture) return this.lens.drag(right, down);
    drag.gesture.turnRad += KNOB_RAD_PER_PX * right;
    const hit = rayIn(bench.pose, ray).intersectPlane(drag.plane, new Vector3());
    const isBody = bench.nodes.get(drag.gesture.nodeId)?.handle?.kind === HandleKind.GRAB;
    if (hit && isBody) drag.gesture.dragged = hit.add(drag.offset);
  }

  private release(): void {
    if (this.drag?.gesture) this.drag.gesture.released = true;
    this.drag = this.hovered = undefined;
  }

  private solvedHand(bench: BenchMirror): SolvedHand | undefined {
    const { answer } = this.student.body;
    const avatar = this.student.body.solved();
    if (!answer || !avatar) return undefined;
    const grip = avatar
      .joint(onSide(Joint.hand, RIGHT))
      .times(handMount('grip', RIGHT, avatar.skeleton.size));
    return {
      frameNumber: answer.frameNumber,
      grip: bench.pose.inverse().place(grip.position),
      closed: answer.rightHand?.grabbing ?? false,
    };
  }

  /** Where the hand should be, in bench space. It sets off as soon as the mouse is over a node. */
  private handGoal(bench: BenchMirror, timeS: number): Vector3 | undefined {
    // A bench is mirrored anew when the connection comes back.
    while (
      this.gestures[0]?.stage === 'done' ||
      (this.gestures[0] && this.gestures[0].bench !== bench)
    ) {
      this.gestures.shift();
    }
    const solved = this.solvedHand(bench);
    // After a stall the server must see the hand open once more, or it ignores its closing.
    const stalled = timeS - (this.tracking?.timeS ?? timeS) > STALL_S;
    if (stalled && this.gestures.at(0)?.stage === 'reaching') return this.lingering?.point;
    const point =
      (solved && this.gestures.at(0)?.advance(solved, this.standIn.grip)) ??
      this.hovered?.placed.origin;
    if (point) this.lingering = { point: point.clone(), untilS: timeS + LINGER_S };
    return this.lingering && timeS < this.lingering.untilS ? this.lingering.point : undefined;
  }

  private sendFrame(): void {
    const { student } = this;
    const { room, summons, visit } = student;
    if (summons) this.goTo(summons.benchId, summons.spot);
    student.summons = undefined;
    if (!this.bench) this.goTo(visit.benchId ?? 0);
    if (!this.bench) this.goTo(benchFor(room, student.group) ?? 0);
    const { bench } = this;
    if (!bench) return;
    const timeS = nowS();
    room.play(timeS, this.tracking && student.body.aimedAt(this.tracking));
    const stepS = Math.min(timeS - (this.tracking?.timeS ?? timeS), 0.1);
    this.standIn.advance(this.handGoal(bench, timeS), stepS);
    this.tracking = this.standIn.tracking(
      bench.pose,
      this.gestures.at(0)?.squeezing ?? false,
      timeS,
    );
    student.send(this.tracking);
  }

  private draw(): void {
    const { view, student, canvas, bench } = this;
    const size = new Vector2(canvas.clientWidth, canvas.clientHeight);
    if (size.x === 0 || size.y === 0) return;
    if (!view.renderer.getSize(new Vector2()).equals(size)) view.resize(size.x, size.y);
    // A view that moved under the mouse would move the body that it drags.
    if (bench && !this.drag?.gesture) this.lens.frame(bench);
    const camera = this.lens.place(bench?.pose ?? new Pose(), size.x / size.y);
    view.language = language();
    view.lit.clear();
    if (this.hovered) view.lit.add(this.hovered.placed);
    canvas.style.cursor = this.drag ? 'grabbing' : this.hovered ? 'pointer' : 'grab';
    // Those who stand between the camera and the bench would hide it.
    view.seeThroughWithinM = bench ? camera.position.distanceTo(bench.pose.place(UNIT_Y)) : 0;
    view.draw(camera, nowS(), this.tracking && student.body.aimedAt(this.tracking));
  }
}
