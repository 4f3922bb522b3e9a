import { describe, expect, it } from "vitest";
import { MAX_COMMAND_WORDS } from "../../src/language/translator";
import { splitWords } from "../../src/text/words";
import { atDesk } from "../language/support";
import { byIds, compiled, mirrored, outcome, pair, shipped } from "./support";

const cooking = await shipped("cooking");

describe("the paper's examples", () => {
  it("numbers the labels L1 to L5", () => {
    const program = "if juicy then boil; fry; if tall then chop else peel; if short then if pink then stew;";
    expect(outcome(cooking, program)).toBe(
      "test juicy ; jump-on-false L1 ; boil ; L1 : ; fry ; " +
        "test tall ; jump-on-false L2 ; chop ; jump L3 ; L2 : peel ; L3 : ; " +
        "test short ; jump-on-false L5 ; test pink ; jump-on-false L4 ; stew ; L4 : ; L5 : ;",
    );
  });

  it("translates the black dog", async () => {
    const french = await shipped("english-french");
    expect(outcome(french, "The black dog")).toBe("le chien noir");
    expect(outcome(french, "the cat sees the white dog")).toBe("le chat voit le chien blanc");
  });
});

describe("meaning", () => {
  it("never reopens a match", async () => {
    const translator = await compiled(mirrored("S -> A b\nA -> a b / a"));
    expect(outcome(translator, "a b b")).toBe("a b b");
    expect(outcome(translator, "a b")).toMatchObject({ at: 2, expected: ["b"] });
  });

  it("gives every occurrence in the target the first translation, and counts labels in both", async () => {
    const translator = await compiled(pair("S -> W W\nW -> a / b", "S -> W W @1\nW -> x @1 / y @1"));
    expect(outcome(translator, "a b")).toBe("x L1 x L1 L3");
  });

  it("uses no number for an abandoned alternative, and renumbers what it reuses", async () => {
    const source = "S -> A C x / B C y\nA -> a\nB -> a\nC -> c";
    const translator = await compiled(pair(source, "S -> A C / B C @1\nA -> @1 @2 @3\nB -> @1\nC -> @2 @1"));
    expect(outcome(translator, "a c x")).toBe("L1 L2 L3 L5 L4");
    expect(outcome(translator, "a c y")).toBe("L1 L3 L2 L4");
  });

  it("accepts the empty sentence and the empty translation", async () => {
    const translator = await compiled(pair("S -> a / NONE", "S -> NONE / nothing"));
    expect(["", "a"].map((sentence) => outcome(translator, sentence))).toEqual(["nothing", ""]);
  });

  it.each([
    ["if boil", 1, ["short", "tall", "juicy", "pink"]],
    ["if juicy then boil", 4, ["else", ";"]],
    ["boil; boils;", 2, ["if", "boil", "fry", "chop", "peel", "stew"]],
    ["boil;;", 2, ["if", "boil", "fry", "chop", "peel", "stew"]],
    ["", 0, ["if", "boil", "fry", "chop", "peel", "stew"]],
  ])("rejects %j at word %i", (sentence, at, expected) => {
    const result = cooking.translate(sentence);
    expect([result.at, result.expected.toSorted()]).toEqual([at, expected.toSorted()]);
  });

  it("rejects ids that are no word's", () => {
    for (const id of [-1, 13, 999]) expect(cooking.ids.translate(Int32Array.of(id), 1)).toBe(-1);
  });

  it("leaves the ids' output alone while it guides, outlines and samples", () => {
    byIds(cooking, ["boil", ";"]);
    cooking.guide(["fry", ";"]);
    cooking.outline(["fry", ";"]);
    cooking.sample(() => 0.9);
    expect(cooking.ids.spell(cooking.ids.output[0])).toBe("boil");
  });
});

describe("notation", () => {
  it("reads arrows and slashes that touch, comments, and rules over several lines", async () => {
    const text = "Source: # english\nS→black/white\n /NONE T->t\nTARGET: T->SAME\nS -> noir/blanc/NONE#end";
    expect(outcome(await compiled(text), "white")).toBe("blanc");
  });

  it("makes a word of anything in quotes", async () => {
    const source = `S -> 'I' saw "A" '/' '#' 'NONE' '->' 'ice cream' don't`;
    const translator = await compiled(pair(source, `S -> 'SAME' '@1' 'l'eau' "'tis" '10:30' l'an`));
    expect(outcome(translator, "i saw a / # none -> ice cream don’t")).toBe("SAME @1 l'eau 'tis 10:30 l'an");
  });

  it("takes source, target and triggers as words inside rules", async () => {
    const translator = await compiled(mirrored("S -> go\n target: left\n triggers: on source:"));
    expect(outcome(translator, "go target: left triggers: on source:")).toBe(
      "go target : left triggers : on source :",
    );
  });

  it("matches other scripts in any case, and words that objects have", async () => {
    const translator = await compiled(mirrored("ФРАЗА -> Straße café да 犬 / constructor __proto__"));
    expect(outcome(translator, "STRASSE CAFE\u0301\u00a0ДА\t犬")).toBe("Straße café да 犬");
    expect(outcome(translator, "Constructor __proto__")).toBe("constructor __proto__");
    expect(outcome(translator, "toString")).toMatchObject({ at: 0 });
  });

  it("reads a grammar as a word processor saves it", async () => {
    const text = "\ufeffsource:\r\n\tS\u00a0→ ‘A’ cafe\u0301\r\ntarget:\r\n\tS → “I” café\r\n";
    expect(outcome(await compiled(Buffer.from(text, "utf16le")), "a café")).toBe("I café");
  });

  it("handles a vocabulary of thousands", async () => {
    const words = Array.from({ length: 5000 }, (_, index) => `w${index}`);
    const translator = await compiled(mirrored(`S -> W S / NONE\nW -> ${words.join(" / ")}`));
    expect(outcome(translator, "W4999 w0")).toBe("w4999 w0");
  });
});

describe("limits", () => {
  it("takes the longest command, and refuses one word more", () => {
    const longest = "boil ; ".repeat(MAX_COMMAND_WORDS / 2);
    expect(outcome(cooking, longest)).toBe(longest.trim());
    expect(outcome(cooking, `${longest}boil`).message).toMatch(/limit of 8192 words/);
    expect(byIds(cooking, splitWords(`${longest}boil ;`))).toBeUndefined();
    expect(cooking.guide(splitWords(longest))).toEqual({ next: [], complete: true });
  });

  it("nests as deeply as the length allows", () => {
    const deep = `${"if pink then ".repeat(2730)}stew ;`;
    expect(atDesk(cooking, deep).outputs[0]).toMatch(/^test pink ; jump-on-false L2730 ; .* L2730 : ;$/);
    const onARig = `${"if pink then ".repeat(2100)}stew ;`;
    expect(outcome(cooking, onARig)).toBe(byIds(cooking, splitWords(onARig)));
    expect(outcome(cooking, deep.replace("stew", "then"))).toMatchObject({ at: 8190 });
  });

  it("stays within its work where plain backtracking is exponential", async () => {
    const source = "S -> A x / B y / z\nA -> ( S )\nB -> ( S )";
    const translator = await compiled(pair(source, "S -> A / B / z\nA -> S @1\nB -> S @1"));
    expect(outcome(translator, `${"( ".repeat(2000)}z${" ) y".repeat(2000)}`)).toMatch(/^z L1 L2 .* L2000$/);
  });

  it("refuses a translation that doubles at each word, even if it is empty", async () => {
    for (const last of ["x", "NONE"]) {
      const translator = await compiled(pair("S -> a S / b", `S -> S S / ${last}`));
      expect(outcome(translator, "a b")).toBe(last === "x" ? "x x" : "");
      expect(outcome(translator, `${"a ".repeat(80)}b`).message).toMatch(/limit of 75000 steps/);
    }
  });

  it("gives up on rules that are empty twice over at each of many levels", async () => {
    const levels = Array.from({ length: 40 }, (_, level) => `R${level} -> R${level + 1} R${level + 1}`);
    const translator = await compiled(mirrored(`${levels.join("\n")}\nR40 -> NONE`), { thorough: true });
    expect(outcome(translator, "").message).toMatch(/limit/);
  });
});
