// PROTRAN correlators, after I. D. K. Kelly, "'PROTRAN' - A Generalized Translation Tool for Natural and
// Algorithmic Languages". docs/protran.md describes the notation.

import { readSource } from "../../text/files";
import type { Place } from "../../text/source";
import { foldCase, splitWords } from "../../text/words";
import { Budget } from "../budget";
import type { Loader, Translator } from "../translator";
import { compile } from "./compile";
import { Memory } from "./memory";
import { type Correlators, itemsOf, nameOf, type Rule, reachable, sideOf } from "./rules";
import { sample } from "./sample";
import type { Listener } from "./soutax";
import { tracer } from "./trace";
import { translate, wordsAfter } from "./translate";
import { type Node, walk } from "./tree";

export const load: Loader = (path, { files, problems }, from) => {
  const correlators = compile(readSource(files, path, from), problems);
  return correlators && translatorFor(correlators);
};

function translatorFor(correlators: Correlators): Translator {
  let memory = new Memory(correlators.initial);
  const run = (sentence: string, budget = new Budget(), listener?: Listener) =>
    translate(correlators, memory, sentence, budget, listener);
  const syntax = reachable([correlators.start.syntax]);
  const vocabulary = vocabularyOf(syntax);
  const alternatives = [...correlators.rules.values()]
    .filter((rule) => syntax.has(rule))
    .flatMap((rule) => rule.alternatives);

  return {
    translate: (sentence, budget) => run(sentence, budget),
    reset() {
      memory = new Memory(correlators.initial);
    },
    vocabulary,
    guide:
      vocabulary &&
      ((words, budget = new Budget()) => ({
        complete: run(words.join(" "), budget).ok,
        next: wordsAfter(correlators, memory, words, budget) ?? vocabulary.map(({ word }) => word),
      })),
    sample: (random) => sample(correlators.start.syntax, random, (sentence) => run(sentence).ok),
    trace(sentence, budget) {
      const lines: string[] = [];
      run(sentence, budget, tracer(lines));
      return lines;
    },
    coverage: {
      alternatives: alternatives.map((alternative) => ({
        name: nameOf(alternative),
        place: alternative.place,
      })),
      used(sentence) {
        const trees: Node[] = [];
        if (!run(sentence, new Budget(), { parsed: (tree) => trees.push(tree) }).ok) return [];
        const used = new Set(Array.from(walk(trees[0]), ({ node }) => node.alternative));
        return alternatives.flatMap((alternative, index) => (used.has(alternative) ? [index] : []));
      },
    },
  };
}

/** Rules match characters, so the words are a closed list only if every terminal ends at a break between words. */
function vocabularyOf(syntax: ReadonlySet<Rule>): Translator["vocabulary"] {
  const words = new Map<string, { word: string; place: Place }>();
  for (const item of [...syntax].flatMap(itemsOf)) {
    if (sideOf(item) !== "syntax") continue;
    if (item.kind !== "match" || /\S$/.test(item.literal.text)) return undefined;
    for (const word of splitWords(item.literal.text)) {
      if (!words.has(foldCase(word))) words.set(foldCase(word), { word, place: item.place });
    }
  }
  return [...words.values()];
}
