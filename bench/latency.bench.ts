// From the run key's bytes entering one pseudo-terminal to the output's bytes leaving another.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "ws";
import { packagePath } from "../src/files/package";
import { CONTACT, Lab, relayRig } from "./daemon/lab";
import { percentile, report } from "./measure";

const ROUNDS = Number(process.env.ROUNDS ?? 40);
const TRIALS_IN_ROUND = 25;
const WARM_UP_ROUNDS = 2;
const EDGE_INTERVAL = 1000 / 400;

interface Contender {
  protocol: string;
  script?: string;
  style?: string;
}

const CONTENDERS: Record<string, Contender> = {
  "bare serialport (the floor)": { protocol: "mpr121-text", script: "forward.mjs" },
  Lexigraph: { protocol: "mpr121-text" },
  "johnny-five, Button": { protocol: "firmata", script: "johnny-five.mjs", style: "buttons" },
  "johnny-five, raw pins": { protocol: "firmata", script: "johnny-five.mjs", style: "pins" },
  "Lexigraph, Firmata buttons": { protocol: "firmata" },
};

async function start({ protocol, script, style = "" }: Contender, loaded: boolean): Promise<Lab> {
  const lab = await Lab.open(relayRig(protocol, { analog: loaded }));
  const ports = [lab.touchboard.path, lab.bench.path];
  if (script) await lab.start(packagePath("bench", "daemon", script), ...ports, loaded ? "load" : "", style);
  else await lab.startDaemon(...(loaded ? ["--console", "0"] : []));
  if (loaded && !script) await watchConsole(lab);
  return lab;
}

async function watchConsole(lab: Lab): Promise<void> {
  const address = () => /^console: http(\S+)\/\?(\S+)/m.exec(lab.printed);
  while (!address()) await sleep(10);
  const [, host, token] = address() ?? [];
  await once(new WebSocket(`ws${host}/api/socket?${token}`), "open");
}

/** Microseconds for one touch of the run key. */
async function trial(lab: Lab): Promise<number> {
  const output = (wanted: number) =>
    new Promise<number>((resolve) => {
      lab.onOutput = (value) => value === wanted && resolve(lab.bench.receivedAt);
    });
  lab.contact(CONTACT.boil, true);
  lab.contact(CONTACT.end, true);
  // Long enough for every contender to finish with the words and go back to sleep.
  await sleep(10);
  const on = output(1);
  lab.contact(CONTACT.run, true);
  const { sentAt } = lab.touchboard;
  const latency = (await on) - sentAt;
  if (latency <= 0) throw new Error("the output was seen before its bytes were timed");

  await sleep(2);
  const off = output(0);
  lab.contact(CONTACT.stop, true);
  await off;
  for (const contact of [CONTACT.boil, CONTACT.end, CONTACT.run, CONTACT.stop]) lab.contact(contact, false);
  await sleep(8);
  return latency * 1000;
}

/** Keeps up 400 edges a second on spare contacts. */
function chatter(lab: Lab): NodeJS.Timeout {
  const { spare } = CONTACT;
  const start = performance.now();
  let edges = 0;
  return setInterval(() => {
    for (; edges < (performance.now() - start) / EDGE_INTERVAL; edges++) {
      lab.contact(spare[edges % spare.length], Math.floor(edges / spare.length) % 2 === 0);
    }
  }, 1);
}

for (const loaded of [false, true]) {
  const labs = await Promise.all(Object.values(CONTENDERS).map((contender) => start(contender, loaded)));
  const times = labs.map((): number[] => []);
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [index, lab] of labs.entries()) {
      const load = loaded ? chatter(lab) : undefined;
      for (let count = 0; count < TRIALS_IN_ROUND; count++) {
        const latency = await trial(lab);
        if (round >= 0) times[index].push(latency);
      }
      clearInterval(load);
    }
  }
  await Promise.all(labs.map((lab) => lab.close()));

  console.log(`  ${loaded ? "under load" : "idle"}, ${times[0].length} touches each`);
  for (const [name, fraction, target] of [
    ["median", 0.5, 1.25],
    ["99th percentile", 0.99, 1.5],
  ] as const) {
    const figures = times.map((list) => percentile(list, fraction));
    const [floor, ours, buttons, rawPins, oursOnFirmata] = figures;
    for (const [index, contender] of Object.keys(CONTENDERS).entries())
      report(`${name}: ${contender}`, figures[index], "µs");
    report(`${name}: Lexigraph to the floor`, ours / floor, "×", { atMost: target });
    report(`${name}: Lexigraph to johnny-five's Button`, oursOnFirmata / buttons, "×", { atMost: 1 });
    report(`${name}: Lexigraph to johnny-five's raw pins`, oursOnFirmata / rawPins, "×");
  }
}
