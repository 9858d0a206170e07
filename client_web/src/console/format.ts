import type { BenchInfo } from '../generated/scene_pb';
import { shortest, significant } from '../text/numbers';

export const cssColor = (rgb: number): string => `#${rgb.toString(16).padStart(6, '0')}`;

/** In milliseconds, with two or more figures and no unit. */
export function milliseconds(durationS: number): string {
  const ms = durationS * 1000;
  return ms.toFixed(ms < 0.995 ? 2 : ms < 9.95 ? 1 : 0);
}

/** Writes the times of a run's clock as true time, in a unit that suits the experiment. */
export class TrueTime {
  private readonly unit: string;
  private readonly unitsPerRunS: number;

  constructor({ trueSeconds }: Pick<BenchInfo, 'trueSeconds'>) {
    // A server that does not say runs in real time.
    const scale = trueSeconds || 1;
    const units = ['s', 'ms', 'µs', 'ns', 'ps'];
    const steps = Math.min(Math.max(Math.ceil(-Math.log10(10 * scale) / 3), 0), units.length - 1);
    this.unit = units[steps];
    this.unitsPerRunS = scale * 1000 ** steps;
  }

  /** In the unit of `tick` and `reading`. */
  fromRun(runTimeS: number): number {
    return runTimeS * this.unitsPerRunS;
  }

  toRun(shown: number): number {
    return shown / this.unitsPerRunS;
  }

  /** For an axis, of a value that `fromRun` gave. */
  tick(shown: number): string {
    return `${shortest(shown)} ${this.unit}`;
  }

  /** `places` are the decimals of an experiment that runs in real time. */
  reading(runTimeS: number, places: number): string {
    const shown = this.fromRun(runTimeS);
    return `${this.unitsPerRunS === 1 ? shown.toFixed(places) : significant(shown)} ${this.unit}`;
  }
}
