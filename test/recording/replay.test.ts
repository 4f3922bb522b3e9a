import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { packagePath } from "../../src/files/package";
import { pick, seededRandom } from "../../src/time/random";
import { lexigraph, scratch } from "../support/cli";
import { COOKING_GRAMMAR } from "../support/rig";
import { roughSession } from "./rough-session";
import { joinLines, parseLines, recordingsIn, replayText } from "./support";

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
/** Each of these once found an order of events that replay could not follow. */
const HARD_SEEDS = [26, 36, 239, 644, 1041, 1175, 1197, 1266];

const isSyncEnd = ({ cause, value }) => cause === "sync" && value === 0;

describe("replay of sessions with late timers, slow devices and faults", () => {
  it("agrees, whole or cut off at any byte", async () => {
    const seen = new Set();
    for (const seed of [...seeds(22), ...HARD_SEEDS]) {
      const text = await roughSession(seed);
      const events = parseLines(text);
      const { explanation, outputs } = await replayText(text);
      expect([seed, explanation, outputs]).toEqual([
        seed,
        [],
        events.filter(({ type }) => type === "output").length,
      ]);
      const start = text.indexOf("\n") + 1;
      const cut = text.slice(0, start + Math.floor(seededRandom(seed)() * (text.length - start)));
      expect([seed, (await replayText(cut)).explanation]).toEqual([seed, []]);
      for (const { type, cause, outcome, pulses } of events)
        seen.add(`${type} ${cause ?? outcome ?? pulses}`);
    }
    const wanted = ["sync", "override", "stop", "fault", "exit", "experiment"].map(
      (cause) => `output ${cause}`,
    );
    const ends = ["timeout", "interrupted", "correct", "wrong"].map((outcome) => `trial-end ${outcome}`);
    expect([...seen]).toEqual(expect.arrayContaining([...wanted, ...ends, "link true", "dropped undefined"]));
  });

  it.each([
    ["changed", (event) => [{ ...event, value: 1 - event.value }]],
    ["missing", () => []],
    ["doubled", (event) => [event, { ...event, output: "marker" }]],
  ])("finds an output that is %s", async (_, change) => {
    for (const seed of seeds(4)) {
      const events = parseLines(await roughSession(seed));
      const moves = events.filter(({ type, cause }) => type === "output" && cause !== "sync");
      const at = events.indexOf(pick(seededRandom(seed), moves.slice(5, -1)));
      const { difference } = await replayText(joinLines(events.toSpliced(at, 1, ...change(events[at]))));
      expect(difference?.recorded.line, `seed ${seed}`).toBeGreaterThan(at);
    }
  });

  it.each([
    ["missing", (events) => events.filter(({ cause }) => cause !== "sync")],
    ["from another seed", ([header, ...events]) => [{ ...header, seed: "other" }, ...events]],
    [
      "too short",
      (events) => events.map((event) => (isSyncEnd(event) ? { ...event, t: event.t - 15 } : event)),
    ],
  ])("finds sync pulses that are %s", async (_, change) => {
    // Three seconds of nothing but sync pulses, and then an edge.
    const events = [
      ...parseLines(await roughSession(0, 0)),
      { type: "contact", t: 3200, contact: 0, down: false },
    ];
    expect((await replayText(joinLines(events))).explanation).toEqual([]);
    const { difference } = await replayText(joinLines(change(events)));
    expect(difference?.replayed).toMatchObject({ output: "marker", cause: "sync" });
  });
});

const RIG = `
language: cooking.pair
touchboard:
  protocol: virtual
  contacts: { 0: if, 1: then, 2: else, 3: ";", 4: short, 5: tall, 6: juicy, 7: pink, 8: boil, 9: fry, 10: chop,
    11: peel, 12: stew, 13: { key: run } }
devices: { bench: { driver: sim } }
outputs: { hob: { device: bench }, pan: { device: bench } }
inputs: { moisture: { device: bench } }
actions: { boil: pulse hob 50ms, fry: pulse pan 90ms, chop: wait 1ms, peel: wait 1ms, stew: wait 1ms }
tests: { juicy: moisture > 512, tall: moisture, short: moisture, pink: moisture }
simulation: { inputs: { moisture: 700 } }
`;

function record(files, input) {
  const cwd = scratch({ "cooking.pair": COOKING_GRAMMAR, ...files });
  expect(lexigraph(["run", "rig.yaml", "--sim"], { cwd, input }).status).toBe(0);
  return { cwd, ...recordingsIn(join(cwd, "recordings"))[0] };
}

describe("lexigraph replay", () => {
  it("needs no other file, and tells a changed rig or grammar from a harmless one", async () => {
    const { cwd, path } = record({ "rig.yaml": RIG }, "if juicy then boil else fry ;\n");
    rmSync(join(cwd, "cooking.pair"));
    const text = readFileSync(path, "utf8");
    const against = async (rig, grammar = COOKING_GRAMMAR) => {
      const folder = scratch({ "rig.yaml": rig, "cooking.pair": grammar });
      return (await replayText(text, { rig: join(folder, "rig.yaml") })).explanation.join("\n");
    };
    expect(await against(RIG)).toBe("");
    expect(await against(RIG.replace("90ms", "5s"))).toBe("");
    expect(await against(RIG.replaceAll("bench", "desk"))).toBe("");
    expect(await against(RIG.replace("50ms", "49ms"))).toContain("output hob off, 1ms earlier");
    expect(await against(RIG.replace("50ms", "50.5ms"))).toContain("output hob off, 0.5ms later");
    expect(await against(RIG.replace("50ms", "1min"))).toMatch(
      /recorded: .*hob off\nreplayed: .*hob off \(exit\)/,
    );
    expect(await against(RIG.replace("512", "800"))).toMatch(/recorded: .*hob on\nreplayed: .*pan on/);
    expect(await against(RIG, COOKING_GRAMMAR.replaceAll("on-false", "on-true"))).toContain("pan on");

    expect(lexigraph(["replay", path]).stdout).toContain("the outputs agree (4 outputs");
    const changed = scratch({ "rig.yaml": RIG.replace("50ms", "60ms"), "cooking.pair": COOKING_GRAMMAR });
    const { status, stderr } = lexigraph(["replay", path, "--rig", "rig.yaml"], { cwd: changed });
    expect(status).toBe(1);
    expect(stderr).toContain("after the command: if juicy then boil else fry ;");
  });

  it("finds a pulse that was recorded as too short or too long", async () => {
    const events = parseLines(readFileSync(packagePath("test/formats/recording-1.jsonl"), "utf8"));
    const on = events.findIndex(({ output, value }) => output === "hob" && value === 1);
    const off = events.findIndex(({ output, value }, at) => at > on && output === "hob" && value === 0);
    const shifted = (by) =>
      joinLines(
        events
          .map((event, at) => (at >= off ? { ...event, t: event.t + by } : event))
          .filter(({ type }, at) => at <= on || at >= off || type !== "contact")
          .slice(0, off + 1),
      );
    expect((await replayText(shifted(-100))).explanation[1]).toMatch(/hob off, .* later/);
    expect((await replayText(shifted(5000))).explanation[1]).toMatch(/hob off, .* earlier/);
    expect((await replayText(shifted(200))).lateness).toBeGreaterThan(199);
    expect((await replayText(shifted(200), { tolerance: 150 })).difference).toBeDefined();
  });

  it("refuses a copy of a file that does not match its hash", async () => {
    const text = readFileSync(packagePath("test/formats/recording-1.jsonl"), "utf8");
    await expect(replayText(text.replace("hob 500ms", "hob 400ms"))).rejects.toThrow(
      "does not match its hash",
    );
  });

  it("never runs a driver, and runs triggers only when trusted", () => {
    const trace = join(scratch(), "ran");
    const telltale = (name) =>
      `import { appendFileSync } from "node:fs"; appendFileSync(${JSON.stringify(trace)}, "${name} ");`;
    const files = {
      "rig.yaml": RIG.replace("driver: sim", "driver: ./mine.mjs, port: nowhere")
        .replace("hob: { device: bench }", "hob: { device: bench, dial: 2 }")
        .replace("pulse hob 50ms", "set hob 4.5"),
      "mine.mjs": `${telltale("driver")}
        export default { connect() {}, range: ({ dial }) => ({ min: 0, max: dial ? 9 : 1, whole: !dial }) };`,
    };
    const driven = record(files, "boil ;\n");
    const triggered = record(
      {
        ...files,
        "cooking.pair": `triggers: same.mjs\n${COOKING_GRAMMAR.replace(/\/ ACT\n(?![\s\S]*target)/, "/ @same ACT\n")}`,
        "same.mjs": `${telltale("trigger")} export const same = (words) => words;`,
      },
      "boil ;\n",
    );
    expect(driven.of("output")).toContainEqual(expect.objectContaining({ value: 4.5 }));
    rmSync(trace);

    expect(lexigraph(["replay", driven.path]).status).toBe(0);
    expect(lexigraph(["check", triggered.path]).status).toBe(0);
    const refused = lexigraph(["replay", triggered.path]);
    expect([refused.status, existsSync(trace)]).toEqual([1, false]);
    expect(refused.stderr).toContain("--trust");
    writeFileSync(join(triggered.cwd, "same.mjs"), "throw new Error()");
    expect(lexigraph(["replay", triggered.path, "--trust"], { cwd: triggered.cwd }).status).toBe(0);
    expect(readFileSync(trace, "utf8")).toBe("trigger ");
  });
});
