// Says where a sentence goes wrong. Analysis works upward and expects nothing, so this has to be found out
// afterwards, by looking for the one word that would mend the sentence.
import { quoted, rejectAt, rejectUnknown } from "../rejection";
import type { Rejected } from "../translator";
import type { Analyser, Column } from "./analyse";
import type { ValueString } from "./values";

const SEARCH_STEPS = 400_000;

export function explain(words: readonly string[], columns: readonly Column[], analyser: Analyser): Rejected {
  const { budget, grammar } = analyser.work;
  const { values, vocabulary } = grammar;
  const sentence = values.encode(words);
  const unknown = [...sentence].findIndex((value) => !vocabulary.has(value));
  const reached = columns.findLastIndex(({ found, attempts }) =>
    [...found, ...attempts].some(({ start }) => start === 0),
  );

  // The search is kept short. If it runs out of steps the message is plainer, but still true.
  const mended = budget.attempt(Math.min(budget.left >> 1, SEARCH_STEPS), () => {
    for (const at of unknown >= 0 ? [unknown] : suspects(reached, words.length)) {
      const mends = [...vocabulary.keys()].filter((value) => isMend(sentence, at, value, columns, analyser));
      if (mends.length > 0) return rejectAt(words, at, values.words(mends.join("")));
    }
    return undefined;
  });
  if (mended) return mended;

  if (unknown >= 0)
    return rejectUnknown(words, unknown, values.words([...vocabulary.keys()].join("")), budget);
  const message =
    reached === words.length
      ? "the sentence is unfinished, or its parts do not agree"
      : `the sentence does not hold together from ${quoted(words[reached])}, word ${reached + 1}`;
  return { ok: false, at: reached, expected: [], message };
}

/** The end first, lest a good beginning be blamed. Then onward from where the start gives out, then back. */
function suspects(reached: number, length: number): number[] {
  const all = Array.from({ length }, (_, position) => position);
  return [length, ...all.slice(reached), ...all.slice(0, reached).reverse()];
}

function isMend(
  sentence: ValueString,
  at: number,
  value: ValueString,
  columns: readonly Column[],
  analyser: Analyser,
) {
  if (sentence[at] === value) return false;
  const changed = sentence.slice(0, at) + value + sentence.slice(at + 1);
  return analyser.readings(analyser.read(changed, columns.slice(0, at + 1))).length > 0;
}
