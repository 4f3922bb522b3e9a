import { spawnSync } from "node:child_process";
import { closeSync, openSync, writeSync } from "node:fs";
import { devNull } from "node:os";
import { ReadStream } from "node:tty";
import { requirePackage } from "../src/files/package";
import { inputError } from "../src/text/diagnostics";
import type { SimulatedDevice } from "./simulated-device";

/** A real pseudo-terminal. A program opens `path` as a serial port, and we play the device behind it. */
export interface Pty {
  readonly path: string;
  /** Bytes waiting for the other side to make room. */
  readonly backlog: number;
  write(data: string | Uint8Array): void;
  onData(listener: (bytes: Buffer) => void): void;
  /** To the other side, this is the cable being pulled. */
  close(): void;
}

interface PtyAddon {
  open(columns: number, rows: number): { master: number; slave: number; pty: string };
}

/** The descriptors of every open pseudo-terminal. The addon leaves them to be inherited. */
const descriptors = new Set<number>();
let nothing: number | undefined;

/** The `stdio` for a child process. Without this it would hold our ports open, and never see one unplugged. */
export function withoutPtys(...stdio: ("pipe" | "ignore")[]): ("pipe" | "ignore" | number)[] {
  nothing ??= openSync(devNull, "r");
  const length = Math.max(stdio.length - 1, ...descriptors) + 1;
  return Array.from({ length }, (_, fd) => stdio[fd] ?? ((descriptors.has(fd) && nothing) || "ignore"));
}

export function openPty(): Pty {
  // The slave stays open and unread: the master would fail whenever no program had the port open.
  const { master, slave, pty: path } = loadAddon().open(80, 24);
  descriptors.add(master).add(slave);
  spawnSync("stty", ["raw", "-echo"], { stdio: [slave, "ignore", "ignore"] });

  const stream = new ReadStream(master);
  stream.on("error", () => stream.destroy());
  const waiting: Uint8Array[] = [];
  let backlog = 0;

  // Node's own writes to a master block the whole process when the other side is slow to read.
  const drain = () => {
    while (waiting.length > 0 && !stream.destroyed) {
      const written = writeWhatFits(master, waiting[0]);
      backlog -= written;
      if (written < waiting[0].length) {
        waiting[0] = waiting[0].subarray(written);
        setTimeout(drain, 1);
        return;
      }
      waiting.shift();
    }
  };

  return {
    path,
    get backlog() {
      return backlog;
    },
    write(data) {
      const bytes = Buffer.from(data);
      backlog += bytes.length;
      if (waiting.push(bytes) === 1) drain();
    },
    onData: (listener) => stream.on("data", listener),
    close() {
      if (stream.destroyed) return;
      stream.destroy();
      closeSync(slave);
      descriptors.delete(master);
      descriptors.delete(slave);
    },
  };
}

/** Puts a simulated device behind a new pseudo-terminal, for another program to open. */
export function servePort(device: SimulatedDevice): Pty {
  const pty = openPty();
  const opened = device.open({
    // As on a real cable, what nobody reads is lost.
    data: (bytes) => pty.backlog === 0 && pty.write(bytes),
    closed: () => pty.close(),
  });
  opened.then((connection) => pty.onData((bytes) => connection.write(bytes)));
  return pty;
}

function writeWhatFits(fd: number, bytes: Uint8Array): number {
  try {
    return writeSync(fd, bytes);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EAGAIN") return 0;
    throw error;
  }
}

/** The package's own `open` reads the slave, which would steal bytes, so we call its prebuilt addon. */
function loadAddon(): PtyAddon {
  if (process.platform === "win32") {
    throw inputError(undefined, "virtual serial ports need Linux or macOS", "On Windows, use `run --sim`.");
  }
  try {
    return requirePackage("@lydell/node-pty/requireBinary").requireBinary("pty.node");
  } catch {
    const hint = "Install Lexigraph again, without --omit=optional.";
    throw inputError(undefined, "virtual serial ports need the optional package @lydell/node-pty", hint);
  }
}
