import { call } from '../../connection/call';
import { type ExperimentInfo, LabService } from '../../generated/lab_pb';
import { language } from '../../text/language';
import { keepOnlyApparatus } from './bare_apparatus';
import { FilmView } from './film_view';

const pictureSizePx = { width: 448, height: 252 };
/** Far enough into the run for arrows and trails to show what moves. */
const momentS = 0.4;

/** By language and id. Built-in experiments never change, so their pictures last with the page. */
const builtInPictures = new Map<string, string>();

/** Draws the gallery's pictures one after another, with one WebGL context for all. */
export class PictureStudio {
  private readonly canvas = document.createElement('canvas');
  /** Any teacher may change these files, so their pictures last only while the gallery is open. */
  private readonly ownPictures = new Map<string, string>();
  private view: FilmView | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private closed = false;

  constructor(private readonly token: string) {}

  close(): void {
    this.closed = true;
    this.view?.dispose();
  }

  /** A data URL, if the picture has been drawn. */
  cached({ id, builtIn }: ExperimentInfo): string | undefined {
    return (builtIn ? builtInPictures : this.ownPictures).get(`${language()} ${id}`);
  }

  /** Gives a data URL, or nothing if there is no WebGL or the server has no preview. */
  picture(experiment: ExperimentInfo): Promise<string | undefined> {
    const drawn = this.queue
      .then(() => this.cached(experiment) ?? this.draw(experiment))
      .catch(() => undefined);
    this.queue = drawn;
    return drawn;
  }

  private async draw({ id, builtIn }: ExperimentInfo): Promise<string | undefined> {
    if (this.closed) return undefined;
    const request = { experiment: { case: 'id', value: id } as const, seconds: momentS };
    const film = await call(LabService.method.previewExperiment, request, this.token);
    if (this.closed || film.frames.length === 0) return undefined;
    if (!this.view) {
      this.view = new FilmView(this.canvas);
      this.view.hideRoom();
      this.view.renderer.setSize(pictureSizePx.width, pictureSizePx.height, false);
      this.view.rig.setAspect(pictureSizePx.width / pictureSizePx.height);
    }
    keepOnlyApparatus(film);
    this.view.frameMoment(film, momentS);
    this.view.draw(film, momentS);
    if (this.view.renderer.getContext().isContextLost()) return undefined;
    const url = this.canvas.toDataURL('image/jpeg', 0.9);
    (builtIn ? builtInPictures : this.ownPictures).set(`${language()} ${id}`, url);
    return url;
  }
}
