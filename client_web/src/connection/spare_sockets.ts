/**
 * Chromium delays each new WebSocket by a time that doubles with every one that has failed lately:
 * 50 ms after ten, and seconds after sixteen. So the later tries get longer.
 */
const shortTries = 8;
const longTryMs = 1000;

/**
 * Finds out when a network that went away is back. TCP doubles its wait after each try, so a socket
 * that lay in a 3 s outage stays silent for seconds more; one that is opened just after it does
 * not. So this keeps opening new ones, in turn, since a browser connects one at a time to a server.
 */
export class SpareSockets {
  private socket: WebSocket | undefined;
  private timer: number | undefined;

  constructor(
    private readonly dial: () => WebSocket,
    private readonly onOpen: (socket: WebSocket) => void,
  ) {}

  /** Gives each socket at least `connectMs`. Does nothing if it has started already. */
  start(connectMs: number): void {
    if (this.socket) return;
    this.tryOne(connectMs, shortTries);
  }

  stop(): void {
    if (!this.socket) return;
    window.clearTimeout(this.timer);
    this.socket.onopen = null;
    this.socket.close();
    this.socket = undefined;
  }

  private tryOne(shortTryMs: number, shortTriesLeft: number): void {
    this.stop();
    const socket = (this.socket = this.dial());
    socket.onopen = () => {
      window.clearTimeout(this.timer);
      this.socket = undefined;
      this.onOpen(socket);
    };
    this.timer = window.setTimeout(
      () => this.tryOne(shortTryMs, shortTriesLeft - 1),
      shortTriesLeft > 0 ? shortTryMs : Math.max(shortTryMs, longTryMs),
    );
  }
}
