import type { Clock, Timer } from "../time/clock";
import { Op } from "./opcodes";
import type { Program } from "./program";

/**
 * What instructions act on. A promise holds the program until it resolves. A host that cannot do what is
 * asked calls `abort`; its promises never reject.
 */
export interface MachineHost {
  set(output: number, value: number): void | Promise<void>;
  /** Ends a pulse. */
  release(output: number): void | Promise<void>;
  /** Has the device time a whole pulse, if it can; resolves when the pulse has ended. */
  pulse(output: number, value: number, duration: number): Promise<void> | undefined;
  /** The earliest time at which an output may take a value, or 0 if its rest is long over. */
  readyAt(output: number, value: number): number;
  test(test: number): Promise<boolean>;
  /** Resolves true once a test is true, or false at the deadline. */
  until(test: number, deadline: number): Promise<boolean>;
  read(input: number): Promise<unknown>;
  note(kind: "say" | "mark" | "action", text: string): void;
  finished(): void;
}

/** To catch up with its schedule, a pulse that starts late gives up at most this many ms, or a tenth. */
const PULSE_GIVE = 1;
/**
 * After this many instructions without a timer, we let `stop` and the devices have a turn. Waiting for a
 * promise does not count, since one that is already settled gives nobody else a turn.
 */
const BURST = 64;

/** Runs one verified program at a time. */
export class Interpreter {
  private program?: Program;
  private pc = 0;
  private flag = false;
  /** When the current instruction was meant to start. Waits count from here, so lateness never adds up. */
  private due = 0;
  /** When a device last let the program go on. */
  private confirmedAt = 0;
  private timer?: Timer;
  private burst = 0;
  /** The latest instruction that has paused for its output's rest. */
  private restedAt = -1;
  /** Changes whenever a program starts or stops, which makes every earlier continuation void. */
  private run = 0;

  constructor(
    private readonly clock: Clock,
    private readonly host: MachineHost,
  ) {}

  get running(): boolean {
    return this.program !== undefined;
  }

  /** The word of the code that starts the statement being carried out. */
  get position(): number | undefined {
    return this.program?.origin[Math.max(0, this.pc - 1)];
  }

  start(program: Program): void {
    this.abort();
    this.program = program;
    this.pc = 0;
    this.flag = false;
    this.burst = 0;
    this.restedAt = -1;
    this.due = this.clock.now();
    this.proceed();
  }

  abort(): void {
    this.run++;
    this.program = undefined;
    this.timer?.cancel();
    this.timer = undefined;
  }

  private readonly proceed = (): void => {
    const { program, run } = this;
    if (!program) return;
    while (this.pc < program.length) {
      if (this.burst++ === BURST) {
        this.sleep(this.clock.now(), this.proceed);
        return;
      }
      if (!this.execute(program, this.pc++) || run !== this.run) return;
    }
    this.abort();
    this.host.finished();
  };

  /** Returns false if the program has paused. */
  private execute(program: Program, pc: number): boolean {
    const { host } = this;
    const a = program.a[pc];
    switch (program.op[pc]) {
      case Op.Jump:
        return this.jumpIf(true, a);
      case Op.JumpOnFalse:
        return this.jumpIf(!this.flag, a);
      case Op.JumpOnTrue:
        return this.jumpIf(this.flag, a);
      case Op.Test:
        return this.observe(host.test(a), true);
      case Op.Await:
        return this.observe(host.until(a, this.clock.now() + program.c[pc]), true);
      case Op.Read:
        return this.observe(host.read(a), false);
      case Op.Wait:
        this.due += program.c[pc];
        return this.sleep(this.due, this.proceed);
      case Op.Set:
        return this.isReady(a, program.b[pc]) && this.confirm(host.set(a, program.b[pc]), this.proceed);
      case Op.Pulse:
        return this.isReady(a, program.b[pc]) && this.pulse(a, program.b[pc], program.c[pc]);
      default:
        host.note(
          program.op[pc] === Op.Say ? "say" : program.op[pc] === Op.Mark ? "mark" : "action",
          program.phrase(pc),
        );
        return true;
    }
  }

  private jumpIf(condition: boolean, target: number): true {
    if (condition) this.pc = target;
    return true;
  }

  /**
   * The verifier allowed for the output's rest, but a late step or a slow device can leave a little to sit
   * out. We pause even if that comes to nothing, so that events have the same order in a replay.
   */
  private isReady(output: number, value: number): boolean {
    // Time spent waiting for a device must not come out of what this output is about to do.
    this.due = Math.max(this.due, this.confirmedAt);
    const readyAt = this.host.readyAt(output, value);
    if (readyAt === 0 || (this.restedAt === this.pc && readyAt <= this.clock.now())) return true;
    this.restedAt = this.pc;
    this.pc--;
    this.due = Math.max(this.due, readyAt);
    return this.sleep(readyAt, this.proceed);
  }

  private pulse(output: number, value: number, duration: number): false {
    const { host, run } = this;
    this.due += duration;
    const timed = host.pulse(output, value, duration);
    if (timed) {
      this.confirm(timed, this.proceed);
      return false;
    }
    const end = Math.max(this.due, this.clock.now() + duration - Math.min(PULSE_GIVE, duration / 10));
    const release = () =>
      this.confirm(host.release(output), this.proceed) && run === this.run && this.proceed();
    const hold = () => run === this.run && this.sleep(end, release);
    if (this.confirm(host.set(output, value), hold)) hold();
    return false;
  }

  /** Returns true if a write needs no waiting. Otherwise calls `next` once the device has confirmed it. */
  private confirm(write: void | Promise<void>, next: () => void): boolean {
    if (!write) return true;
    const { run } = this;
    write.then(() => {
      if (run !== this.run) return;
      this.confirmedAt = this.clock.now();
      next();
    });
    return false;
  }

  /** The schedule starts afresh after an input, since nobody can say when its answer was due. */
  private observe(reading: Promise<unknown>, setsFlag: boolean): false {
    const { run } = this;
    reading.then((result) => {
      if (run !== this.run) return;
      if (setsFlag) this.flag = result === true;
      this.due = this.clock.now();
      this.proceed();
    });
    return false;
  }

  private sleep(until: number, next: () => void): false {
    this.burst = 0;
    this.timer = this.clock.at(until, next);
    return false;
  }
}
