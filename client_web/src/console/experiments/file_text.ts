// An experiment's file between a teacher's disk and the server.

/** The most that the server takes, so that a request keeps to its limit of 16 KiB. */
export const mostTextBytes = 16_000;

export const byteCount = (text: string): number => new TextEncoder().encode(text).length;

export const isFileId = (id: string): boolean => /^[a-z0-9_]{1,40}$/.test(id);

/** Such as "my_pendulum" for "My Pendulum.toml.txt". */
export function idOfFileName(name: string): string {
  const stem = name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(\.toml|\.txt)+$/, '');
  const words = stem.replace(/\p{M}/gu, '').match(/[a-z0-9]+/g) ?? ['experiment'];
  return words.join('_').slice(0, 40);
}

/** `wanted`, or else the first of `wanted_2`, `wanted_3` and so on that is not taken. */
export function freeId(wanted: string, taken: readonly string[]): string {
  let id = wanted;
  for (let count = 2; taken.includes(id); count++) id = `${wanted.slice(0, 36)}_${count}`;
  return id;
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** By its byte order mark, or else by the zero bytes that all of TOML's own signs then have. */
function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zerosAt = (parity: number) => bytes.filter((byte, at) => !byte && at % 2 === parity).length;
  if (!bytes.includes(0)) return undefined;
  return zerosAt(1) >= zerosAt(0) ? 'utf-16le' : 'utf-16be';
}

/**
 * What Notepad's "ANSI" means depends on the language of Windows. Common Chinese characters are
 * pairs of high bytes, while "°", "µ" and accented letters mostly stand alone.
 */
function decodeLegacy(bytes: Uint8Array): string {
  const isHigh = (at: number) => bytes[at] >= 0x80;
  const high = [...bytes.keys()].filter(isHigh);
  const paired = high.filter((at) => isHigh(at - 1) || isHigh(at + 1));
  const chinese = paired.length > 0.8 * high.length ? decodeStrictly(bytes, 'gb18030') : undefined;
  return chinese ?? new TextDecoder('windows-1252').decode(bytes);
}

/** The text, without a byte order mark and with "\n" after each line. Undefined if it is no text. */
export function decodeFile(bytes: Uint8Array): string | undefined {
  const utf16 = utf16Of(bytes);
  const text = utf16
    ? decodeStrictly(bytes, utf16)
    : (decodeStrictly(bytes, 'utf-8') ?? decodeLegacy(bytes));
  const lines = text?.replace(/\r\n?/g, '\n');
  const hasControls = /[^\P{Cc}\t\n]/u.test(lines ?? '');
  return hasControls ? undefined : lines;
}
