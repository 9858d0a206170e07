// Numbers as a physicist writes and types them. Both languages write them alike, and
// a bench's board rounds by the same rules (server/notebook/number_text.cc).

/** Numbers whose power of ten is outside this range are written as "1.5×10⁻⁶". */
const plainExponents = { least: -4, most: 5 };
const superscripts = '⁰¹²³⁴⁵⁶⁷⁸⁹';
/** An uncertainty below this share of its value is only the rounding of the arithmetic. */
const negligibleShare = 1e-7;

/** What stands where there is no number. */
export const noNumber = '–';

const withMinus = (digits: string): string => digits.replace('-', '−');

/** The power of ten of the leading digit, once `value` is rounded to `digits` significant ones. */
function exponentOf(value: number, digits = 15): number {
  return Number(value.toExponential(digits - 1).split('e')[1]);
}

function isPlain(exponent: number): boolean {
  return exponent >= plainExponents.least && exponent <= plainExponents.most;
}

function timesTenTo(exponent: number): string {
  const raised = String(exponent).replace(/\d/g, (digit) => superscripts[Number(digit)]);
  return `×10${raised.replace('-', '⁻')}`;
}

/** With `places` decimals, or to tens, hundreds and so on if that is negative. Never "−0". */
export function toPlaces(value: number, places: number): string {
  const unit = 10 ** Math.max(-places, 0);
  const rounded = places < 0 ? Math.round(value / unit) * unit : value;
  const size = Math.abs(rounded).toFixed(Math.max(places, 0));
  return value < 0 && Number(size) !== 0 ? `−${size}` : size;
}

/** With at least `digits` significant digits, trailing zeros included: "0.1875", "1.000×10⁷". */
export function significant(value: number | undefined, digits = 4): string {
  if (value === undefined || !Number.isFinite(value)) return noNumber;
  if (value === 0) return '0';
  const exponent = exponentOf(value, digits);
  if (isPlain(exponent)) return toPlaces(value, Math.max(digits - 1 - exponent, 0));
  return withMinus(value.toExponential(digits - 1).split('e')[0]) + timesTenTo(exponent);
}

/** A setting or an axis's tick, with no trailing zeros: "0.5", "1×10⁷". */
export function shortest(value: number): string {
  return significant(value, 6).replace(/(\.\d*?)0*(?=×|$)/, (_, kept: string) =>
    kept === '.' ? '' : kept,
  );
}

/** For a field that is typed in: "0.5", "1e7", "-2.5e-6". */
export function editable(value: number): string {
  const rounded = Number(value.toPrecision(7));
  if (rounded === 0 || isPlain(exponentOf(rounded))) return String(rounded);
  return rounded.toExponential().replace('e+', 'e');
}

/**
 * The uncertainty gets one significant digit, or two if the first is a 1 or a 2, and the value ends
 * at the same place: "9.81 ± 0.04", "(1.234 ± 0.015)×10⁻⁶".
 */
export function withUncertainty(value: number | undefined, uncertainty: number): string {
  if (value === undefined || !Number.isFinite(value)) return noNumber;
  if (!Number.isFinite(uncertainty) || uncertainty <= negligibleShare * Math.abs(value)) {
    return significant(value);
  }
  const digits = Number(uncertainty.toExponential(1)[0]) <= 2 ? 2 : 1;
  const lastPlace = exponentOf(uncertainty, 2) - digits + 1;
  const exponent = exponentOf(Math.max(Math.abs(value), uncertainty), 4);
  const shift = isPlain(exponent) ? 0 : exponent;
  const pair = [value, uncertainty].map((each) => toPlaces(each / 10 ** shift, shift - lastPlace));
  return shift === 0 ? pair.join(' ± ') : `(${pair.join(' ± ')})${timesTenTo(shift)}`;
}

/**
 * Reads "0.5", "1e-6", "3×10^8" or "3×10⁸". Chinese keyboards give full-width signs, and some others
 * a decimal comma. Anything else gives NaN.
 */
export function parseTyped(typed: string): number {
  const plain = typed
    // Normalising would turn a raised digit into an ordinary one, and 10⁸ into 108.
    .replace(/[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/, '^$&')
    .normalize('NFKC')
    .replace(/\s/g, '')
    .replace(/[−–]/g, '-')
    .replace(/^([+-]?)10\^/, '$11e')
    .replace(/[x×*·]10\^/i, 'e')
    .replace(/^[+-]?\d{1,3}(,\d{3}){2,}$/, (grouped) => grouped.replace(/,/g, ''))
    .replace(/[,。]/, '.');
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : NaN;
}
