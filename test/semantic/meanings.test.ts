import { describe, expect, it } from "vitest";
import { locate } from "../../src/text/source";
import { seededRandom } from "../../src/time/random";
import { atDesk } from "../language/support";
import { open, paper, read, repeat, sem } from "./support";

const meanings = async (text, sentence) => atDesk(await open(text), sentence);

describe("a .sem file", () => {
  it("gives Example 1 one meaning, however many parses there are", async () => {
    expect(await meanings(paper("addition"), "I + I + I")).toEqual({ ok: true, outputs: ["3"] });
    expect(await meanings(paper("addition"), repeat("i", 50, " + "))).toEqual({ ok: true, outputs: ["50"] });
  });

  it("gives each meaning of an ambiguous sentence", async () => {
    expect((await meanings(paper("subtraction"), "1 - 2 - 3")).outputs).toEqual(["-4", "2"]);
    expect((await meanings(paper("subtraction"), "1 - (2 - 3)")).outputs).toEqual(["2"]);
    const long = await meanings(paper("subtraction"), repeat("1 - 2 - 3", 5, " - "));
    expect([long.outputs.length, long.truncated]).toEqual([28, undefined]);
  });

  it("gives each meaning of an ambiguous word", async () => {
    const text = sem("S -> turn right => x1(x2)", { meanings: "turn = go\nright = starboard / correct" });
    expect((await meanings(text, "turn right")).outputs.sort()).toEqual(["go(correct)", "go(starboard)"]);
  });

  it("leaves functions without a definition as they are", async () => {
    expect((await meanings(paper("postfix"), "A B C + *")).outputs).toEqual(["times(R1, plus(R2, R3))"]);
  });

  it.each([
    ["add(0.1, 0.2)", "0.3"],
    ["divide(-1, 8)", "-0.125"],
    ["divide(2, -6)", "-1/3"],
    ["divide(1, 0)", "divide(1, 0)"],
    ["subtract(add(gain, 2, gain), 2)", "multiply(2, gain)"],
    ["multiply(add(gain, 1), subtract(gain, 1))", "add(multiply(gain, gain), -1)"],
    ["then(then(up, nothing), then(down, up))", "then(up, down, up)"],
    ["then(nothing, nothing)", "nothing"],
    ["2''", "4"],
    ["speed(fast)", "200"],
    ["speed(constructor)", "80"],
    ["first(pair(3, 4))", "3"],
    ["twice(speed, fast)", "80"],
    ["limit", "7"],
    ["down(0)", "down(0)"],
    ["down(1.5)", "down(1.5)"],
  ])("works out %s as %s", async (expression, expected) => {
    const functions = `speed(fast) = 200\nspeed(x) = 80\nfirst(pair(x, y)) = x\ntwice(f, x) = f(f(x))
      limit = 7\ndown(x') = x`;
    expect((await meanings(sem(`S -> go => ${expression}`, { functions }), "go")).outputs).toEqual([
      expected,
    ]);
  });

  it("reads empty and circular rules", async () => {
    const text = sem("S -> S / T a T => add(x1, x3)\nT -> NONE => 0 / b => 1");
    expect(await meanings(text, "a b")).toEqual({ ok: true, outputs: ["1"] });
  });

  it("is truncated just when meanings are left out", async () => {
    const choices = (count) =>
      sem(`S -> ${Array.from({ length: count }, (_, n) => `a => ${n}`).join(" / ")}`);
    expect((await meanings(choices(32), "a")).truncated).toBeUndefined();
    expect(await meanings(choices(33), "a")).toMatchObject({ truncated: true, outputs: { length: 32 } });
    const endless = "T -> T => x1' / a => 0";
    expect((await meanings(sem(`S -> T\n${endless}`), "a")).truncated).toBe(true);
    expect(await meanings(sem(`S -> T => 1\n${endless}`), "a")).toEqual({ ok: true, outputs: ["1"] });
  });

  it("says where a sentence goes wrong", async () => {
    expect(await meanings(paper("infix"), "A + )")).toMatchObject({ at: 2, expected: ["(", "A", "B", "C"] });
    expect(await meanings(paper("infix"), "E")).toMatchObject({ ok: false, at: 0 });
  });

  it("takes a sentence up to the limit of length", async () => {
    expect((await meanings(paper("twos"), repeat("2", 4096, " + "))).outputs).toEqual(["8192"]);
    expect((await meanings(paper("twos"), repeat("2", 4097, " + "))).message).toContain("8192 words");
  });

  it.each(["f(x) = f(x)", "f(x) = f(x')", "f(x) = g(x, x)", "f(x) = then(x, x)", "f(x) = multiply(x, x, 3)"])(
    "blames %s when it runs away",
    async (functions) => {
      const result = await meanings(sem("S -> a S => f(x2) / a => 1", { functions }), repeat("a", 30));
      expect(locate(result.place).text).toBe(functions);
    },
  );

  it("blames the grammar when there are too many parses to hold", async () => {
    const result = await meanings(sem("S -> S S S S S S => 1 / a => 1 / NONE => 0"), repeat("a", 30));
    expect([locate(result.place).line, result.message]).toEqual([
      2,
      expect.stringContaining("repeats too much"),
    ]);
  });

  it("guides, samples, traces and measures coverage", async () => {
    const dosing = await open(read("examples/pump/dosing.sem"));
    expect(dosing.guide(["sip"])).toEqual({ next: ["then", "twice", "slowly", "quickly"], complete: true });
    expect(dosing.guide(["sip", "sip"])).toEqual({ next: [], complete: false });
    expect(dosing.vocabulary).toHaveLength(8);
    expect(dosing.trace("rest")).toEqual([
      '"rest"  by  STEP -> rest  gives  pause(2)',
      '"rest"  by  REQUEST -> STEP  gives  pause(2)',
    ]);
    const random = seededRandom(1);
    const used = new Set(
      Array.from({ length: 40 }, () => dosing.coverage.used(dosing.sample(random))).flat(),
    );
    expect(used.size).toBe(dosing.coverage.alternatives.length);
  });
});
