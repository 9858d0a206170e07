import type { Notebook, NotebookUpdate, Reading } from '../generated/notebook_pb';

/** What the server has said about the measurements at one bench. */
export class NotebookMirror {
  readings: readonly Reading[] = [];
  /** The table and the graph. */
  notebook: Notebook | undefined;

  apply(update: NotebookUpdate): void {
    this.readings = update.readings?.readings ?? this.readings;
    this.notebook = update.notebook ?? this.notebook;
  }
}
