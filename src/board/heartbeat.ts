import type { Clock, Timer } from "../time/clock";
import { SEQUENCE_SPAN } from "./protocol";
import { TimeMap } from "./time-map";

/**
 * The longest that the host stays quiet, in ms. While the rig is in use, eight lines fit into the board's
 * time-out, so that neither noise nor a busy computer trips it. At rest the outputs are safe anyway, and one
 * ping between each two of the link's heartbeats is enough.
 */
const QUIET = { inUse: 25, atRest: 130 };
/** How long the rig counts as in use after a touch or a sign of trouble. */
const IN_USE_FOR = 10_000;
/** Until the board's rate is known, mapped times soon go astray, so the first pings come thick and fast. */
const FIRST_PINGS = 80;

/** What the heartbeat needs of its channel. */
export interface HeartbeatLine {
  /** Returns the ms that the ping spends on the wire. */
  send(text: string): number;
  /** Whether the board's time-out would switch anything off. */
  hasOutputOn(): boolean;
}

/** Keeps the board from its fail-safe while nothing else is being sent, and follows its clock by the pongs. */
export class Heartbeat {
  readonly times = new TimeMap();
  private pings = 0;
  private pingedAt: number;
  /** By ping number, the earliest that the ping can have reached the board. */
  private readonly arrivals = new Map<number, number>();
  private readonly awaitingPong: (() => void)[] = [];
  private inUseUntil = Number.NEGATIVE_INFINITY;
  private next?: Timer;

  constructor(
    private readonly clock: Clock,
    private readonly line: HeartbeatLine,
  ) {
    this.pingedAt = clock.now();
  }

  /** Pings now, and resolves at the next pong, whichever ping that answers. */
  ask(): Promise<void> {
    this.ping();
    return new Promise((resolve) => this.awaitingPong.push(resolve));
  }

  /** Takes effect from the next line that is sent. */
  noteUse(): void {
    this.inUseUntil = this.clock.now() + IN_USE_FOR;
  }

  /** Any line is a sign of life, and puts the next ping off. */
  noteSent(): void {
    const now = this.clock.now();
    const learning = this.pings < FIRST_PINGS;
    const inUse = learning || now < this.inUseUntil || this.line.hasOutputOn();
    // No other line can stand for a ping whose pong is needed.
    const since = learning || this.awaitingPong.length > 0 ? this.pingedAt : now;
    this.next?.cancel();
    this.next = this.clock.after(since - now + (inUse ? QUIET.inUse : QUIET.atRest), () => this.ping());
  }

  /** `latest` is the last moment on the host's clock at which the pong can have left the board. */
  takePong(number: number, boardTime: number, latest: number): void {
    const earliest = this.arrivals.get(number);
    if (earliest === undefined) return;
    this.arrivals.delete(number);
    this.times.add(this.times.unwrap(boardTime), earliest, latest);
    for (const resolve of this.awaitingPong.splice(0)) resolve();
  }

  private ping(): void {
    const number = this.pings++ % SEQUENCE_SPAN;
    this.pingedAt = this.clock.now();
    this.arrivals.set(number, this.pingedAt + this.line.send(`ping ${number}`));
  }
}
