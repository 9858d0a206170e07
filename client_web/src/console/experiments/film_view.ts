import { create } from '@bufbuild/protobuf';
import { Box3, Color, Vector3, type WebGLRenderer } from 'three';

import { ORIGIN } from '../../body/geometry';
import type { PreviewExperimentResponse } from '../../generated/lab_pb';
import { SessionResponseSchema } from '../../generated/session_pb';
import { RoomView } from '../../render/room_view';
import { WallsAndFloor } from '../../render/walls_and_floor';
import { RoomMirror } from '../../room/room_mirror';
import { language } from '../../text/language';
import { CameraRig } from '../stage/camera_rig';
import { solidBounds } from '../stage/solid_bounds';

/** A preview that has no mistake. */
export type Film = PreviewExperimentResponse;

const framesPerS = 30;
/** A small apparatus is shown with this much round it, so that one sees where it stands. */
const leastFramedM = new Vector3(0.9, 0.5, 0.3);
const marginM = 0.06;
const backdropColor = 0x1b2b4b;

export const lengthOf = (film: Film): number => Math.max(film.frames.length - 1, 0) / framesPerS;

function apparatusBox({ apparatusMin, apparatusMax }: Film): Box3 {
  const [min, max] = [apparatusMin, apparatusMax].map((end) => new Vector3().copy(end ?? ORIGIN));
  return new Box3(min, max);
}

/** Draws a preview with the room's own renderer. */
export class FilmView {
  readonly rig: CameraRig;
  private readonly room = new RoomMirror();
  private readonly view: RoomView;
  /** The film whose frames the room has been given, and how many of them. */
  private fed: { film?: Film; frames: number } = { frames: 0 };

  /** Throws without WebGL 2. `onTurn` is called when someone moves the camera. */
  constructor(canvas: HTMLCanvasElement, onTurn: () => void = () => {}) {
    this.view = new RoomView(canvas, this.room);
    this.rig = new CameraRig(canvas, onTurn);
  }

  dispose(): void {
    this.rig.dispose();
    this.view.renderer.dispose();
    this.view.renderer.forceContextLoss();
  }

  get renderer(): WebGLRenderer {
    return this.view.renderer;
  }

  /** Puts a plain dark ground in place of the room, against which thin cords and trails stand out. */
  hideRoom(): void {
    const { scene } = this.view;
    scene.background = new Color(backdropColor);
    for (const part of scene.children) part.visible &&= !(part instanceof WallsAndFloor);
  }

  /** Sends the camera to where it sees all the room that the apparatus takes. */
  frame(film: Film): void {
    this.frameBox(apparatusBox(film));
  }

  /** Sends the camera nearer, to what there is of the apparatus at one moment. */
  frameMoment(film: Film, timeS: number): void {
    this.room.play(this.feed(film, timeS));
    const [bench] = this.room.benches.values();
    const box = apparatusBox(film).intersect(solidBounds(bench));
    this.frameBox(box.isEmpty() ? apparatusBox(film) : box);
  }

  /** Draws the frame at `timeS` after the release, or the last one if the film is shorter. */
  draw(film: Film, timeS: number): void {
    const roomTimeS = this.feed(film, timeS);
    this.view.language = language();
    this.view.draw(this.rig.advance(Infinity, undefined), roomTimeS);
  }

  /** From a little above and to the right. */
  private frameBox(box: Box3): void {
    const size = box.getSize(new Vector3());
    // What lies flat on the table is only seen well from above.
    const pitchRad = size.y < 0.5 * size.z ? 0.65 : 0.22;
    box.setFromCenterAndSize(box.getCenter(new Vector3()), size.max(leastFramedM));
    this.rig.frame(box.expandByScalar(marginM), 0.3, pitchRad);
  }

  /** Gives the room the frames up to `timeS`, and returns a time at which it shows the last. */
  private feed(film: Film, timeS: number): number {
    const wanted = Math.min(Math.round(timeS * framesPerS) + 1, film.frames.length);
    if (this.fed.film !== film || this.fed.frames > wanted) this.fed = { film, frames: 0 };
    for (; this.fed.frames < wanted; this.fed.frames++) {
      const index = this.fed.frames;
      const scene = { replace: index === 0, benches: film.frames[index].benches };
      this.room.apply(create(SessionResponseSchema, { scene }), index / framesPerS);
    }
    // A mirror stays at its newest motion once the time is well past it.
    return wanted / framesPerS + 1;
  }
}
