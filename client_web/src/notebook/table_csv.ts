import type { Notebook } from '../generated/notebook_pb';
import { titleWithUnit } from '../text/scene_words';

/** Without it, Excel reads the file in the system's old code page, and garbles "²" and Chinese. */
const byteOrderMark = '\uFEFF';

/** An apostrophe keeps a spreadsheet from running a title from an experiment's file as a formula. */
function textCell(text: string): string {
  const inert = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Twelve digits keep all that was measured, and drop the tail of 0.30000000000000004. */
function numberCell(value: number): string {
  return Number.isFinite(value) ? String(Number(value.toPrecision(12))) : '';
}

/** The chosen columns of a group's table, in the page's language, with units in the header. */
export function tableCsv({ columns, rows }: Notebook): string {
  const chosen = [...columns.keys()].filter((index) => columns[index].chosen);
  const lines = [
    chosen.map((index) => textCell(titleWithUnit(columns[index].quantity))),
    ...rows.map(({ values }) => chosen.map((index) => numberCell(values[index]))),
  ];
  return byteOrderMark + lines.map((cells) => `${cells.join(',')}\r\n`).join('');
}
