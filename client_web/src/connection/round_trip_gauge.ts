/** It leaves time for a new connection with all its handshakes, on the slowest link. */
const giveUpAfterMs = 30_000;
/** The first request may have waited for a connection or in an outage; the second has not. */
const requestsPerMeasurement = 2;

/**
 * Measures a link's round trip while no stream is up to measure it. Silence does not tell a slow
 * link, where a socket needs more time to open, from one that has lost the socket's packets. A
 * second socket cannot tell either, since a browser connects one at a time, but a request can.
 */
export class RoundTripGauge {
  private running: AbortController | undefined;

  constructor(private readonly onMeasured: (roundTripMs: number) => void) {}

  /** Does nothing while it is measuring already. */
  start(): void {
    if (!this.running) void this.measure((this.running = new AbortController()));
  }

  stop(): void {
    this.running?.abort();
  }

  private async measure(abort: AbortController): Promise<void> {
    const timer = window.setTimeout(() => abort.abort(), giveUpAfterMs);
    try {
      for (let request = 0; request < requestsPerMeasurement; request++) {
        const beganMs = performance.now();
        const url = `${location.origin}/healthz`;
        await (await fetch(url, { cache: 'no-store', signal: abort.signal })).arrayBuffer();
        this.onMeasured(performance.now() - beganMs);
      }
    } catch {
      // There is nothing to measure, and the socket reports why.
    } finally {
      window.clearTimeout(timer);
      this.running = undefined;
    }
  }
}
