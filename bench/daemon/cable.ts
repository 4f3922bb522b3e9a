import { rmSync, symlinkSync } from "node:fs";
import type { ModelContext, ModelFactory } from "../../hardware-sim/model";
import { modelFor } from "../../hardware-sim/models";
import { type Pty, servePort } from "../../hardware-sim/pty";
import { SimulatedDevice } from "../../hardware-sim/simulated-device";
import { RealClock } from "../../src/time/real-clock";

type Terminals = Omit<ModelContext, "clock" | "send">;

/** A served device whose bytes are timed. `path` is a link to its port, which comes and goes as udev's do. */
export class Cable {
  /** When bytes last went to the host, and last came from it. */
  sentAt = 0;
  receivedAt = 0;
  /** While set, the device hears the host but says nothing. */
  mute = false;
  readonly model: SimulatedDevice;
  private pty?: Pty;

  constructor(
    readonly path: string,
    terminals: Terminals,
  ) {
    const powerOn = modelFor(terminals.device) as ModelFactory;
    const timed: ModelFactory = (context) => powerOn({ ...context, send: (data) => this.send(data) });
    this.model = new SimulatedDevice(timed, terminals, new RealClock());
    this.plugIn();
  }

  get backlog(): number {
    return this.pty?.backlog ?? 0;
  }

  /** Goes straight to the port, so that no timer adds to a latency and no byte of a flood is dropped. */
  send(data: string | Uint8Array): void {
    const bytes = typeof data === "string" ? Buffer.from(data, "latin1") : data;
    this.sentAt = performance.now();
    if (!this.mute) this.pty?.write(bytes);
  }

  plugIn(): void {
    this.pty = servePort(this.model);
    this.pty.onData(() => {
      this.receivedAt = performance.now();
    });
    symlinkSync(this.pty.path, this.path);
  }

  /** The device keeps its power, and so its outputs. */
  unplug(): void {
    rmSync(this.path, { force: true });
    this.pty?.close();
    this.pty = undefined;
  }

  reboot(): void {
    this.model.reboot();
  }

  close(): void {
    this.model.powerOff();
    this.unplug();
  }
}
