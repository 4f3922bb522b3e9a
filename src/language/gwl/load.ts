// GWL, the tree-rewriting language of Kweon, Kang, Choi and Kim, as a Translator. See docs/gwl.md.
import { printable } from "../../text/diagnostics";
import { readSource } from "../../text/files";
import { Budget } from "../budget";
import type { Loader, Translation, Translator } from "../translator";
import { isOpen } from "./dictionary";
import type { Grammar, Rule } from "./grammar";
import { readGrammar } from "./read-grammar";
import { type Observer, Run } from "./run";
import { bracket } from "./spell";

/** A runaway rule would otherwise fill the screen with ever larger trees. */
const MAX_TRACE_LINES = 200;
const MAX_TRACE_WIDTH = 4000;

export const load: Loader = async (path, { files, problems }, from) => {
  const grammar = await readGrammar(readSource(files, path, from), problems);
  return grammar && translatorOf(grammar);
};

function translatorOf(grammar: Grammar): Translator {
  const { dictionary, units } = grammar;
  const rules = [...units.values()].filter((unit) => unit.kind === "rule");
  return {
    translate: (sentence, budget) => translate(grammar, sentence, budget),
    trace: (sentence, budget) => trace(grammar, sentence, budget),
    vocabulary: isOpen(dictionary)
      ? undefined
      : Array.from(dictionary.values(), ({ name }) => ({ word: name.text, place: name.place })),
    coverage: {
      alternatives: rules.map(({ name }) => ({ name: name.text, place: name.place })),
      used(sentence) {
        const applied = new Set<Rule | undefined>();
        const { ok } = translate(grammar, sentence, new Budget(), (rule, tree) => tree && applied.add(rule));
        return rules.flatMap((rule, index) => (ok && applied.has(rule) ? [index] : []));
      },
    },
  };
}

function translate(
  grammar: Grammar,
  sentence: string,
  budget = new Budget(),
  observe?: Observer,
): Translation {
  return new Run(grammar, budget, observe).translate(sentence);
}

function trace(grammar: Grammar, sentence: string, budget?: Budget): string[] {
  const lines: string[] = [];
  let omitted = 0;
  const result = translate(grammar, sentence, budget, (rule, tree) => {
    if (lines.length === MAX_TRACE_LINES) {
      omitted++;
      return;
    }
    const text = tree ? bracket(tree, MAX_TRACE_WIDTH, true) : "no match";
    const shown = text.length > MAX_TRACE_WIDTH ? `${text.slice(0, MAX_TRACE_WIDTH)}…` : text;
    lines.push(`${rule?.name.text ?? "Dictionary"}: ${printable(shown)}`);
  });
  if (omitted > 0) lines.push(`and ${omitted} more`);
  if (!result.ok) lines.push(`Halted: ${printable(result.message)}`);
  return lines;
}
