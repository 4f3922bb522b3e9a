// Which alternatives a sentence uses.

import { splitWords } from "../../text/words";
import { Budget, MAX_STEPS } from "../budget";
import type { Translator } from "../translator";
import type { Engine } from "./engine";
import { type Alternative, spellSource } from "./table";

interface Constituent {
  alternative?: Alternative;
  children: Constituent[];
}

export function coverageOf(plain: Engine): Translator["coverage"] {
  const { table } = plain;
  const all = table.rules.flatMap(({ name, alternatives }) =>
    alternatives.map((each) => ({ rule: name, each })),
  );
  return {
    alternatives: all.map(({ rule, each }) => ({
      name: `${rule} -> ${spellSource(table, each)}`,
      place: each.place,
    })),
    used(sentence) {
      const used = alternativesUsed(plain, splitWords(sentence));
      return [...all.keys()].filter((index) => used.has(all[index].each));
    },
  };
}

/** The alternatives in the accepted parse, or none if there is no such parse. */
function alternativesUsed(plain: Engine, words: readonly string[]): Set<Alternative | undefined> {
  const root: Constituent = { children: [] };
  const open = [{ key: "", constituent: root }];
  const finished = new Map<string, Constituent>();
  const isAccepted = plain.watch(
    words,
    {
      enter: (rule, at) => open.push({ key: `${rule} ${at}`, constituent: { children: [] } }),
      attempt: (alternative) =>
        Object.assign(open[open.length - 1].constituent, { alternative, children: [] }),
      leave(node, end) {
        const [{ key, constituent }] = open.splice(-1);
        if (node === 0) return;
        // A rule that tried nothing was answered from the memo.
        if (constituent.alternative) finished.set(`${key} ${end}`, constituent);
        open[open.length - 1].constituent.children.push(finished.get(`${key} ${end}`) ?? constituent);
      },
    },
    new Budget(MAX_STEPS),
  );

  const reached = new Set(isAccepted ? root.children : []);
  for (const { children } of reached) for (const child of children) reached.add(child);
  return new Set([...reached].map(({ alternative }) => alternative));
}
