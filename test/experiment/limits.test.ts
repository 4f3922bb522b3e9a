import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { pick, readTable } from "../analysis/support";
import { lexigraph, scratch } from "../support/cli";
import { rigFrom } from "../support/rig";
import { experimentFrom, virtualSession } from "./support";

const rig = `
language: box.pair
devices:
  board: { driver: lexigraph, port: /dev/ttyACM0 }
  bench: { driver: firmata, port: /dev/ttyACM1 }
touchboard:
  device: board
  wiring: { pins: [2, 3, 4, 5, 6, 7, 8] }
  contacts: { 0: warm, 1: burn, 2: twice, 3: blow, 4: mix, 5: { key: run }, 6: { key: stop } }
outputs:
  heater: { device: bench, pin: 7, max-on: 2s, min-rest: 3s }
  air: { device: bench, pin: 8 }
actions:
  heat(time): pulse heater time
  blow: set air on
safety:
  exclusive: [[heater, air]]
`;
const files = {
  "box.pair": `source:
  CMD -> warm / burn / twice / blow / mix
target:
  CMD -> heat 100ms / heat 3s / heat 100ms; heat 100ms / blow / blow; heat 100ms
`,
};
const TWO = "trials: [{ prompt: A, expect: heat 100ms }, { prompt: B, expect: heat 100ms }]";
const NOT_READY = {
  tone: "neutral",
  text: "The apparatus was not ready for that command, so it does not count. Try again.",
};

describe("a command that only the rig's state refuses", () => {
  it("uses no attempt during a rest, and has the time limit start afresh", async () => {
    const { session, clock, answer, reach, outcomes, eventsOf } = await virtualSession(
      `time-limit: 2s\nfeedback: none\n${TWO}`,
      { rig, files },
    );
    await answer("warm");
    await reach("interval");
    await reach("trial");
    await clock.advance(1500);
    await answer("warm");
    expect(session.subjectView()).toMatchObject({ feedback: NOT_READY, attempt: { number: 1, of: 1 } });
    await clock.advance(1500);
    await answer("warm");
    await reach("done");
    expect(outcomes()).toEqual(["1 correct", "2 correct"]);
    expect(eventsOf("answer").map(({ attempt }) => attempt)).toEqual([1, 1]);
  });

  it("uses no attempt while an output is left on", async () => {
    const { session, touch, answer, reach, outcomes } = await virtualSession(`attempts: 2\n${TWO}`, {
      rig,
      files,
    });
    await answer("blow");
    await answer("warm");
    expect(session.subjectView()).toMatchObject({ feedback: NOT_READY, attempt: { number: 2, of: 2 } });
    await touch("stop");
    await answer("warm");
    await reach("feedback");
    expect(outcomes()).toEqual(["1 correct"]);
  });

  it("is no answer in the tables, and is replayed alike", () => {
    const study = `interval: 0\nfeedback-time: 0\nfeedback: explain\n${TWO}`;
    const cwd = scratch({ ...files, "rig.yaml": rig.replace("3s", "10 min"), "study.yaml": study });
    const run = ["run", "rig.yaml", "--sim", "--experiment", "study.yaml", "--subject", "1"];
    expect(lexigraph(run, { cwd, input: "warm\nwarm\n" }).stdout).toContain(NOT_READY.text);
    expect(lexigraph(["replay", "recordings"], { cwd }).status).toBe(0);
    expect(lexigraph(["export", "recordings", "-o", "tables"], { cwd }).status).toBe(0);
    const trials = readTable(join(cwd, "tables", "trials.csv"));
    expect(pick(trials, "outcome attempts include")).toEqual(["correct|1|1", "interrupted|0|0"]);
  });
});

describe.each([
  ["burn", "heat 3s", "would be on for 3s, but its max-on is 2s"],
  ["twice", "heat 100ms, heat 100ms", "would come on after 0ms of rest"],
  ["mix", "blow, heat 100ms", "may never be on together"],
])('"%s", which could never run,', (command, actions, reason) => {
  it("is a wrong answer for that reason, during a rest too", async () => {
    const { session, answer, reach, outcomes } = await virtualSession(`feedback: explain\n${TWO}`, {
      rig,
      files,
    });
    await answer("warm");
    await reach("interval");
    await answer(command);
    expect(outcomes()).toEqual(["1 correct", "2 wrong"]);
    expect(session.subjectView().feedback.text).toMatch(
      new RegExp(`^The apparatus cannot do that.*${reason}`),
    );
  });

  it("is refused as a solution", async () => {
    const text = `trials:\n  - prompt: P\n    expect: ${actions}\n    solution: ${command}`;
    const { report } = await experimentFrom(text, { rig: (await rigFrom(rig, { files })).rig });
    expect(report).toContain("study.yaml:4:15: error: this solution is not right");
    expect(report).toContain(reason);
  });
});
