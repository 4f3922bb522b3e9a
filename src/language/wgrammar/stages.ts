// The two halves of a translation, from words to words, each within its limits.
import { type Budget, Fault } from "../budget";
import { blame, quoted, rejectAt } from "../rejection";
import { MAX_READINGS, type Rejected, type Translation } from "../translator";
import { Analyser, type Found } from "./analyse";
import { explain } from "./explain";
import type { WGrammar } from "./grammar";
import { sizeLimit } from "./limits";
import { type Synthesis, synthesise } from "./synthesise";
import { tracePieces, traceReadings, traceSynthesis } from "./trace";
import { Work } from "./work";

export type Words = readonly string[];

/** Every reading of a sentence, or why there is none. */
export function analyseSentence(
  grammar: WGrammar,
  words: Words,
  budget: Budget,
  trace?: string[],
): Found[] | Rejected {
  return withinLimits(grammar, words.length, budget, (work) => {
    budget.spendOnInput(lengthOf(words));
    const analyser = new Analyser(work);
    const columns = analyser.read(grammar.values.encode(words));
    const readings = analyser.readings(columns);
    trace?.push(...(readings.length > 0 ? traceReadings(readings, grammar) : tracePieces(columns, grammar)));
    for (const { string } of readings) budget.spendOnOutput(grammar.values.show(string).length);
    return readings.length > 0 ? readings : explain(words, columns, analyser);
  });
}

/** The sentences for an axiomatic string that the user gave. */
export function synthesiseString(
  grammar: WGrammar,
  words: Words,
  budget: Budget,
  trace?: string[],
): Translation {
  return withinLimits(grammar, words.length, budget, (work) => {
    budget.spendOnInput(lengthOf(words));
    const { values, meta, axiom } = grammar;
    const string = values.encode(words);
    if (work.isAxiomatic(string)) return sentencesFor([string], words.length, work, trace);
    const { at, expected } = meta.mismatch(axiom.symbol, string, work.budget);
    return rejectAt(
      words,
      at,
      expected.map((value) => values.spell(value)),
    );
  });
}

/** The sentences for the readings that another grammar found in a sentence of `length` words. */
export function synthesiseReadings(
  grammar: WGrammar,
  readings: readonly Words[],
  length: number,
  budget: Budget,
  trace?: string[],
): Translation {
  return withinLimits(grammar, length, budget, (work) => {
    for (const words of readings) budget.spendOnInput(lengthOf(words));
    const roots = readings
      .map((words) => grammar.values.encode(words))
      .filter((root) => work.isAxiomatic(root));
    if (roots.length > 0) return sentencesFor(roots, length, work, trace);
    const message = `${quoted(readings[0].join(" "))} is not an axiomatic string of the target grammar`;
    return { ok: false, at: length, expected: [], message };
  });
}

export function listOutputs(outputs: readonly Words[]): Translation {
  return {
    ok: true,
    outputs: outputs.slice(0, MAX_READINGS).map((words) => words.join(" ")),
    ...(outputs.length > MAX_READINGS && { truncated: true }),
  };
}

function sentencesFor(roots: readonly string[], length: number, work: Work, trace?: string[]): Translation {
  const { grammar } = work;
  const synthesis = synthesise(roots, work);
  trace?.push(...traceSynthesis(synthesis, grammar));
  const { sentences } = synthesis;
  const outputs = sentences.map((sentence) => {
    const words = grammar.values.words(sentence);
    work.budget.spendOnOutput(lengthOf(words));
    return words;
  });
  if (outputs.length > 0) return listOutputs(outputs);
  const message = `no sentence comes from ${quoted(grammar.values.show(roots[0]))}: ${deadEnd(synthesis, grammar)}`;
  return { ok: false, at: length, expected: [], message };
}

function deadEnd({ steps }: Synthesis, { basic, values }: WGrammar): string {
  for (const [string, rewritings] of steps) {
    if (rewritings.length === 0 && !basic.has(string))
      return `no rule rewrites ${quoted(values.show(string))}`;
  }
  return "its rules go round in a circle";
}

function lengthOf(words: Words): number {
  return words.reduce((characters, word) => characters + word.length + 1, 0);
}

function withinLimits<Result>(
  grammar: WGrammar,
  length: number,
  budget: Budget,
  task: (work: Work) => Result,
): Result | Rejected {
  const work = new Work(grammar, budget, sizeLimit(length));
  const result = work.attempt(() => task(work));
  return result instanceof Fault ? blame(result, grammar.axiom.place) : result;
}
