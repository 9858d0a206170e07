import { call } from '../../connection/call';
import { type FileMistake, LabService } from '../../generated/lab_pb';
import { lengthProblem } from './experiment_files';
import type { Film } from './film_view';

/** The text is checked once the typing has rested for this long. */
const debounceMs = 400;
const filmS = 5;

/** Has the server try a text as it is typed. One request is out at a time, and the newest wins. */
export class LivePreview {
  /** Of the last text that had no mistake. */
  film: Film | undefined;
  /** In the text as it was last checked. */
  mistake: FileMistake | undefined;
  /** Why the server gave no film, other than a mistake in the text. */
  failure = '';
  /** What the sliders have set, by the parameter's id. A new text starts from its own defaults. */
  values: Record<string, number> = {};
  private text = '';
  private checkedText: string | undefined;
  private filmText = '';
  private valuesChanged = false;
  private timer: number | undefined;
  private working: Promise<void> | undefined;
  private closed = false;

  constructor(
    private readonly token: string,
    private readonly onChange: () => void,
  ) {}

  close(): void {
    this.closed = true;
    window.clearTimeout(this.timer);
  }

  get checking(): boolean {
    return this.text !== this.checkedText;
  }

  /** The film is of an earlier text, because this one does not work. */
  get outdated(): boolean {
    return this.film !== undefined && this.checkedText !== this.filmText;
  }

  setText(text: string): void {
    this.text = text;
    window.clearTimeout(this.timer);
    const waitMs = this.checkedText === undefined ? 0 : debounceMs;
    this.timer = window.setTimeout(() => {
      this.timer = undefined;
      void this.work();
    }, waitMs);
  }

  setValue(id: string, value: number): Promise<void> {
    this.values = { ...this.values, [id]: value };
    this.valuesChanged = true;
    return this.work();
  }

  private work(): Promise<void> {
    return (this.working ??= this.catchUp().finally(() => (this.working = undefined)));
  }

  private async catchUp(): Promise<void> {
    while (!this.closed) {
      if (this.checking && this.timer === undefined) await this.checkText(this.text);
      else if (this.valuesChanged) await this.tryValues();
      else return;
      this.onChange();
    }
  }

  private async checkText(text: string): Promise<void> {
    this.failure = '';
    const answer = lengthProblem(text) ? undefined : await this.ask(text, {});
    this.checkedText = text;
    this.mistake = answer?.mistake;
    if (!answer || answer.mistake) return;
    Object.assign(this, { film: answer, filmText: text, values: {}, valuesChanged: false });
  }

  private async tryValues(): Promise<void> {
    this.valuesChanged = false;
    this.failure = '';
    const answer = await this.ask(this.filmText, this.values);
    if (answer?.mistake) this.failure = answer.mistake.message;
    else this.film = answer ?? this.film;
  }

  private async ask(text: string, values: Record<string, number>): Promise<Film | undefined> {
    const request = { experiment: { case: 'text', value: text } as const, values, seconds: filmS };
    try {
      return await call(LabService.method.previewExperiment, request, this.token);
    } catch (error) {
      this.failure = (error as Error).message;
      return undefined;
    }
  }
}
