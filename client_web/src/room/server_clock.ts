import { create } from '@bufbuild/protobuf';
import { MathUtils } from 'three';

import { type ClockProbe, ClockProbeSchema, type SessionResponse } from '../generated/session_pb';

const PROBES_KEPT = 16;
/** A small correction is spread over several probes, so that nothing is seen to jump. */
const MOST_SLEW_S = 0.002;
const JUMP_BEYOND_S = 0.02;

/** The server's time, from the quickest of the last few probes: it waited least in any queue. */
export class ServerClock {
  /** The last that was measured, or 0. */
  roundTripS = 0;
  /** Of the last few, or 0. */
  quickestRoundTripS = 0;
  private offsetS = 0;
  private probes: { roundTripS: number; offsetS: number }[] = [];

  /** To be sent at once. Send one about every second. */
  probe(nowS: number): ClockProbe {
    return create(ClockProbeSchema, { clientTimeS: nowS, roundTripS: this.roundTripS });
  }

  /** For a new stream, whose server may have been started again. It goes by the Welcome. */
  restart(serverTimeS: number, nowS: number): void {
    this.probes = [];
    this.roundTripS = 0;
    this.offsetS = serverTimeS - nowS;
  }

  observe({ clockReply, serverTimeS }: SessionResponse, nowS: number): void {
    if (!clockReply) return;
    const outS = clockReply.arrivalTimeS - clockReply.clientTimeS;
    const backS = nowS - serverTimeS;
    const offsetS = (outS - backS) / 2;
    if (!Number.isFinite(offsetS)) return;
    this.roundTripS = Math.max(outS + backS, 0);
    this.probes = [...this.probes, { roundTripS: this.roundTripS, offsetS }].slice(-PROBES_KEPT);
    const quickest = this.probes.reduce((a, b) => (b.roundTripS < a.roundTripS ? b : a));
    this.quickestRoundTripS = quickest.roundTripS;
    const errorS = quickest.offsetS - this.offsetS;
    const jumps = this.probes.length === 1 || Math.abs(errorS) > JUMP_BEYOND_S;
    this.offsetS += jumps ? errorS : MathUtils.clamp(errorS, -MOST_SLEW_S, MOST_SLEW_S);
  }

  serverTime(nowS: number): number {
    return nowS + this.offsetS;
  }
}
