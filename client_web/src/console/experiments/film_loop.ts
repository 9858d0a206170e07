import { nowS } from '../model/viewed_room';
import { PacedCanvas } from '../stage/paced_canvas';
import { type Film, FilmView, lengthOf } from './film_view';

/** The film rests on its first frame for this long, so that one sees how the run starts. */
const restS = 0.7;

/** Plays a film on a canvas, from its start again and again. */
export class FilmLoop {
  readonly view: FilmView;
  private readonly paced: PacedCanvas;
  private film: Film | undefined;
  private playing = true;
  /** Since the start of the rest. */
  private positionS = 0;
  private drawnAtS = nowS();
  private stale = true;
  private framed = false;

  /** Throws without WebGL 2. */
  constructor(canvas: HTMLCanvasElement) {
    this.view = new FilmView(canvas, () => (this.stale = true));
    this.paced = new PacedCanvas(this.view.renderer, {
      needsFrame: (resized) => this.film !== undefined && (resized || this.stale || this.playing),
      draw: (timeS, resized) => this.draw(timeS, resized),
    });
  }

  dispose(): void {
    this.paced.dispose();
    this.view.dispose();
  }

  show(film: Film): void {
    this.film = film;
    this.positionS = 0;
    this.drawnAtS = nowS();
    this.stale = true;
    this.framed = false;
  }

  setPlaying(playing: boolean): void {
    this.playing = playing;
    this.drawnAtS = nowS();
  }

  private draw(timeS: number, resized: boolean): void {
    const { film, view } = this;
    if (!film) return;
    if (resized) view.rig.setAspect(this.paced.aspect);
    // A camera that the teacher has turned stays where it is while the text changes.
    if ((resized || !this.framed) && !view.rig.steered) view.frame(film);
    if (this.playing) this.positionS += Math.max(timeS - this.drawnAtS, 0);
    this.positionS %= restS + lengthOf(film);
    this.drawnAtS = timeS;
    view.draw(film, Math.max(this.positionS - restS, 0));
    this.framed = true;
    this.stale = false;
  }
}
