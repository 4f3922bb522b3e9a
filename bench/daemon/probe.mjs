// Loaded into the daemon by the soak. On SIGWINCH it writes what the process is holding on to.
import { EventEmitter } from "node:events";
import { appendFileSync, readdirSync } from "node:fs";
import { queryObjects } from "node:v8";

process.removeAllListeners("warning");
process.on("SIGWINCH", () => {
  const emitters = queryObjects(EventEmitter, { format: "summary" });
  // serialport's native code never lets go of a closed port's Poller, about 360 bytes, so those are counted apart.
  const pollers = emitters.filter((summary) => summary.startsWith("Poller")).length;
  globalThis.gc();
  const listenersOf = (emitter) => (emitter.eventNames?.() ?? []).flatMap((name) => emitter.listeners(name));
  const sample = {
    heap: process.memoryUsage().heapUsed / 1e6,
    descriptors: readdirSync("/proc/self/fd").length,
    handles: process._getActiveHandles().length,
    emitters: emitters.length - pollers,
    pollers,
    listeners: [process, ...process._getActiveHandles()].flatMap(listenersOf).length,
  };
  appendFileSync("samples.jsonl", `${JSON.stringify(sample)}\n`);
});
