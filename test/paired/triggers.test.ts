import { describe, expect, it } from "vitest";
import { byIds, compiled, outcome, pair, shipped } from "./support";

const withRoutine = (f) => compiled(pair("S -> go A\nA -> a", "S -> A\nA -> @f x"), { triggers: { f } });

describe("routines", () => {
  it("replaces a description by a name", async () => {
    const database = await shipped("database");
    const direct = outcome(database, "Shakespeare slept here");
    expect(direct).toBe("( fact ( subject Shakespeare ) ( predicate sleep ) ( location here ) )");
    expect(outcome(database, "The author of Hamlet slept here")).toBe(direct);
    expect(outcome(database, "the husband of the wife of the author of Hamlet slept here")).toBe(direct);
    expect(outcome(database, "the wife of the author of Beowulf slept here")).toMatchObject({
      at: 3,
      message: "the author of Beowulf is not in the database",
    });
  });

  it.each([
    [() => true, "x"],
    [() => [], ""],
    [() => "beep;boop", "beep ; boop"],
    [(words) => [...words, "two words", ""], "x two words"],
  ])("takes the answer of %s", async (routine, wanted) => {
    const translator = await withRoutine(routine);
    expect([outcome(translator, "go a"), byIds(translator, ["go", "a"])]).toEqual([wanted, wanted]);
  });

  it.each([
    [() => undefined, /@f failed: it returned nothing/],
    [() => 7, /it returned a number/],
    [() => ({ words: [] }), /it returned an object/],
    [() => ["a", 2], /word 2 of its answer is a number/],
    [() => Promise.reject(new Error("late")), /must not be async/],
    [(words) => words.missing.length, /@f failed: Cannot read/],
    [
      () => {
        throw null;
      },
      /@f failed/,
    ],
    [
      function again() {
        return again();
      },
      /@f failed: Maximum call stack/,
    ],
    [(_, registers) => Boolean(Object.assign(registers, { f() {} })), /could not be cloned/],
  ])("blames the grammar for %s", async (routine, message) => {
    const translator = await withRoutine(routine);
    const result = outcome(translator, "go a");
    expect(result).toMatchObject({ at: 1, message: expect.stringMatching(message), place: { length: 2 } });
    expect(byIds(translator, ["go", "a"])).toBeUndefined();
    expect(translator.guide(["go", "a"]).complete).toBe(false);
  });

  it("tries the next alternative after a refusal, and then reports the later mistake", async () => {
    const triggers = { no: () => false };
    const translator = await compiled(pair("S -> A z\nA -> a / a / b", "S -> A\nA -> @no x / y / @no w"), {
      triggers,
    });
    expect(outcome(translator, "a z")).toBe("y");
    expect(outcome(translator, "a a")).toMatchObject({ at: 1, expected: ["z"] });
    expect(outcome(translator, "b z")).toMatchObject({ at: 0, message: '@no refuses "w"' });
  });

  it("rolls registers back with an abandoned alternative, and starts them afresh", async () => {
    const note = (words, registers) => {
      registers.seen ??= new Set();
      registers.seen.add(words[0]);
      return [...registers.seen];
    };
    const source = "S -> FIRST A x / FIRST B y\nFIRST -> f\nA -> a\nB -> a";
    const target = "S -> A / B\nFIRST -> @note first\nA -> @note one\nB -> @note two";
    const translator = await compiled(pair(source, target), { triggers: { note } });
    expect(["f a x", "f a y"].map((sentence) => outcome(translator, sentence))).toEqual([
      "first one",
      "first two",
    ]);
  });

  it("gives up when registers defeat the memo", async () => {
    const push = (words, registers) => {
      registers.path = (registers.path ?? "") + words[0];
      return true;
    };
    const source = "S -> A S x / B S y / z\nA -> a\nB -> a";
    const translator = await compiled(pair(source, "S -> S / S / z\nA -> @push l\nB -> @push r"), {
      triggers: { push },
    });
    expect(outcome(translator, `${"a ".repeat(60)}z`).message).toMatch(/limit of 75000 steps/);
  });
});

describe("numbers", () => {
  it("joins digits", async () => {
    const heating = await shipped("heating");
    expect(outcome(heating, "heat 4 5 seconds")).toBe("heat 45 s ;");
    expect(byIds(heating, "rest 0 0 point 5 seconds then heat 0 7 seconds".split(" "))).toBe(
      "wait 0.5 s ; heat 7 s ;",
    );
  });

  it("refuses what is no number", async () => {
    const translator = await compiled(pair("N -> D\nD -> 1 D / . D / NONE", "N -> @number D\nD -> SAME"));
    expect(outcome(translator, "1 . 1")).toBe("1.1");
    expect(outcome(translator, "1 . . 1").message).toBe('"1 . . 1" is not a number');
  });
});

describe("goto and labels", async () => {
  const language = await shipped("cooking-goto");

  it("links them", () => {
    expect(outcome(language, "if juicy goto two; goto one; goto two; two: boil; one:;")).toBe(
      "test juicy ; jump-on-true L1 ; jump L2 ; jump L1 ; L1 : boil ; L2 : ;",
    );
  });

  it.each([
    ["boil; goto one; goto two; one: fry;", 5, 'the label "two" is never set'],
    ["one: boil; one: fry;", 4, 'the label "one" is set twice'],
    ["one: boil; goto one;", 4, 'the label "one" comes before this goto, and jumps only go forward'],
  ])("rejects %j", (sentence, at, message) => {
    expect(outcome(language, sentence)).toMatchObject({ at, message });
  });

  it("counts a command as complete only once its labels are set", () => {
    expect(language.guide(["goto", "one", ";"])).toMatchObject({
      complete: false,
      next: expect.arrayContaining(["one"]),
    });
  });

  it("keeps users' labels apart from counters, through routines and with names made of digits", async () => {
    const source = "S -> L S / NONE\nL -> to N / at N / skip\nN -> 'L1' / D D2\nD2 -> D\nD -> 1 / 2";
    const target =
      "S -> L S @keep / NONE\nL -> jump @goto N / @label N: / jump @1 @1:\nN -> 'L1' / @number D D2\nD2 -> D\nD -> SAME";
    const translator = await compiled(pair(source, target), { triggers: { keep: () => true } });
    expect(outcome(translator, "to L1 skip to 1 2 at L1 at 1 2")).toBe(
      "jump L2 jump L1 L1 : jump L3 L2 : L3 :",
    );
    expect(outcome(translator, "skip at 1 1 at 1 1")).toMatchObject({ at: 4 });
  });
});
