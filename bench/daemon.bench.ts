// What the built daemon costs: time to be ready, memory, idle processor time, and a flood of edges.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { packagePath } from "../src/files/package";
import { Lab, relayRig } from "./daemon/lab";
import { percentile, report } from "./measure";

const IDLE_TIME = 20_000;
const FLOOD_RATE = 10_000;
const FLOOD_SECONDS = 10;

const RIG = relayRig("mpr121-text");
const ONE_BOARD_RIG = `
language: ${JSON.stringify(packagePath("grammars", "cooking.pair"))}
devices:
  board: { driver: lexigraph, port: board }
touchboard:
  device: board
  wiring: { pins: [2, 3, 4] }
  contacts: { 0: { key: run }, 1: boil, 2: ";" }
outputs:
  hob: { device: board, pin: 7, max-on: 10s }
actions:
  boil: pulse hob 5s
`;

async function startUp(): Promise<void> {
  const [bare, ours]: number[][] = [[], []];
  for (let run = 0; run < 11; run++) {
    const lab = await Lab.open(RIG);
    const time = async (work: () => Promise<void>) => {
      const start = performance.now();
      await work();
      const taken = performance.now() - start;
      await lab.stop();
      return taken;
    };
    bare.push(await time(() => lab.start("-e", 'console.log("ready"); setTimeout(() => {}, 1e4)')));
    ours.push(await time(() => lab.startDaemon("--sim")));
    await lab.close();
  }
  report("Node alone, to its first line", percentile(bare, 0.5), "ms");
  report("ready on the simulator", percentile(ours, 0.5), "ms", { atMost: 500 });
}

async function idle(name: string, rig: string, start: (lab: Lab) => Promise<void>, targets = true) {
  const lab = await Lab.open(rig);
  await start(lab);
  await sleep(10_000);
  const before = lab.usage();
  await sleep(IDLE_TIME);
  const { resident, processor } = lab.usage();
  await lab.close();
  report(`${name}: peak resident`, resident, "MB", targets ? { atMost: 80 } : undefined);
  report(
    `${name}: idle`,
    (100 * (processor - before.processor)) / IDLE_TIME,
    "% core",
    targets ? { atMost: 1 } : undefined,
  );
}

async function flood(): Promise<void> {
  const lab = await Lab.open(RIG);
  await lab.startDaemon();
  // A word and the run key by turns would fill the queue of commands, so the subject stops after each.
  const cycle = [4, 5, 2, 3].flatMap((contact) => [`${contact} touched`, `${contact} released`]);
  const total = FLOOD_RATE * FLOOD_SECONDS;
  const before = lab.usage();
  const start = performance.now();
  for (let sent = 0; sent < total; await sleep(1)) {
    let lines = "";
    const due = Math.min(total, ((performance.now() - start) * FLOOD_RATE) / 1000);
    for (; sent < due; sent++) lines += `${cycle[sent % cycle.length]}\r\n`;
    lab.touchboard.send(lines);
  }
  while (lab.touchboard.backlog > 0) await sleep(1);
  const seconds = (performance.now() - start) / 1000;
  await sleep(200);
  const { resident, processor } = lab.usage();
  await lab.stop();

  const edges = readFileSync(lab.recording, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter(({ type }) => type === "contact");
  await lab.close();
  const inPlace = edges.filter(
    ({ contact, down }, index) =>
      cycle[index % cycle.length] === `${contact} ${down ? "touched" : "released"}`,
  );
  report("flood: edges a second", Math.round(total / seconds), "", { atLeast: FLOOD_RATE * 0.99 });
  report(`flood: of ${total} edges, lost or out of order`, total - inPlace.length, "", { atMost: 0 });
  report("flood: processor", (processor - before.processor) / (10 * seconds), "% core");
  report("flood: peak resident", resident, "MB");
}

await startUp();
if (process.platform === "linux") {
  await idle(
    "Node alone",
    RIG,
    (lab) => lab.start("-e", 'console.log("ready"); setTimeout(() => {}, 1e5)'),
    false,
  );
  await idle("simulator", RIG, (lab) => lab.startDaemon("--sim"));
  await idle("touchboard and Firmata", RIG, (lab) => lab.startDaemon());
  await idle("one board with our firmware", ONE_BOARD_RIG, (lab) => lab.startDaemon());
  await idle("touchboard, Firmata and console", RIG, (lab) => lab.startDaemon("--console", "0"));
  await flood();
} else {
  console.log("  Memory and processor time are read from /proc, so they are measured on Linux only.");
}
