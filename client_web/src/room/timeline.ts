import { MathUtils } from 'three';

/** A wait of this long for a sample is a rest or an outage, not jitter. */
const LONGEST_DELAY_S = 0.5;
/** With each sample. Both are well below a frame, so the time shown never runs backwards. */
const DELAY_RISE_S = 0.004;
const DELAY_FALL_S = 0.0005;
/** A time beyond this, or none at all, could not be blended. */
const LATEST_TIME_S = 1e12;
const MOST_KEPT = 64;

export interface Between<T> {
  from: T;
  to: T;
  share: number;
  /** From one to the other. It is 0 when they are the same. */
  gapS: number;
}

/**
 * Samples of something that moves, played back just late enough that the next has usually arrived,
 * by the rules of "Playback" in docs/protocol.md. Far things are sent less often than near ones, so
 * each has its own delay. Times are the server's.
 */
export class Timeline<T> {
  delayS = 0.1;
  private readonly samples: { timeS: number; value: T }[] = [];

  /**
   * `jumps` tells two samples between which there is no path, as at a teleport. `rests` is for
   * what is not sent while it stands still, so that any sample may be the last for a long while:
   * none is ignored for being stale, and a long gap is not glided over.
   */
  constructor(
    private readonly jumps: (from: T, to: T) => boolean,
    private readonly rests = false,
  ) {}

  get newest(): T | undefined {
    return this.samples.at(-1)?.value;
  }

  /** Forgets the samples, but not the delay, which belongs to the link. */
  clear(): void {
    this.samples.length = 0;
  }

  add(value: T, timeS: number, arrivalS: number): void {
    if (!(Math.abs(timeS) < LATEST_TIME_S)) return;
    const lastS = this.samples.at(-1)?.timeS ?? -Infinity;
    if (timeS <= lastS && !this.rests) return;
    // With any less delay, the last sample would have been reached before this one came.
    const neededS = arrivalS - lastS;
    if (timeS > lastS && neededS < LONGEST_DELAY_S) {
      this.delayS += MathUtils.clamp(neededS - this.delayS, -DELAY_FALL_S, DELAY_RISE_S);
    }
    this.samples.push({ timeS: Math.max(timeS, lastS), value });
    while (
      this.samples.length > MOST_KEPT ||
      (this.samples.length > 2 && this.samples[1].timeS < arrivalS - LONGEST_DELAY_S)
    ) {
      this.samples.shift();
    }
  }

  /** It stays at the last sample when there is no later one. */
  play(nowS: number): Between<T> | undefined {
    const shownS = nowS - this.delayS;
    const next = this.samples.findIndex(({ timeS }) => timeS > shownS);
    const to = this.samples.at(next);
    if (!to) return undefined;
    if (next <= 0) return stayAt(to.value);
    const from = this.samples[next - 1];
    const gapS = to.timeS - from.timeS;
    const rested = this.rests && gapS >= LONGEST_DELAY_S;
    if (rested || this.jumps(from.value, to.value)) return stayAt(from.value);
    return { from: from.value, to: to.value, share: (shownS - from.timeS) / gapS, gapS };
  }
}

function stayAt<T>(value: T): Between<T> {
  return { from: value, to: value, share: 0, gapS: 0 };
}
