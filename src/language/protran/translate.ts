// One sentence through both phases. Nothing is written until the whole of it has been parsed.
import type { Budget } from "../budget";
import { blame, TOO_LONG } from "../rejection";
import { MAX_COMMAND_WORDS, type Rejected, type Translation } from "../translator";
import { FurthestFailure } from "./failure";
import { Input, singleSpaced } from "./input";
import { MAX_SENTENCE_CHARACTERS } from "./limits";
import { Draft, type Memory } from "./memory";
import { Accumulator } from "./operations";
import { parse } from "./parser";
import type { Correlators } from "./rules";
import { type Listener, Soutax } from "./soutax";

const TOO_MANY_CHARACTERS: Rejected = {
  ok: false,
  at: 0,
  expected: [],
  message: `the sentence is longer than the limit of ${MAX_SENTENCE_CHARACTERS} characters`,
};

export function translate(
  correlators: Correlators,
  memory: Memory,
  sentence: string,
  budget: Budget,
  listener?: Listener,
): Translation {
  if (sentence.length > MAX_SENTENCE_CHARACTERS) return TOO_MANY_CHARACTERS;
  const accumulator = accumulatorFor(correlators, memory, budget);
  let soutax: Soutax | undefined;
  try {
    budget.spendOnInput(sentence.length);
    const input = new Input(sentence);
    if (input.words.length > MAX_COMMAND_WORDS) return TOO_LONG;
    const tree = parse(correlators.start.syntax, input, accumulator, listener);
    if (tree instanceof FurthestFailure) return tree.rejection();
    soutax = new Soutax(correlators, input, accumulator, listener);
    const output = soutax.run(tree);
    if (typeof output !== "string") return output;
    budget.spendOnOutput(output.length);
    const { draft } = accumulator;
    return {
      ok: true,
      outputs: [singleSpaced(output).trim()],
      ...(draft.latest && { commit: () => draft.commit() }),
    };
  } catch (error) {
    return blame(error, accumulator.place, soutax?.at);
  }
}

/** A word that no grammar can hold, since a file that has it is refused as not being text. */
const IMPOSSIBLE_WORD = "\0";

/** The words that the syntax allows after these, or `undefined` if the rules fail before that is known. */
export function wordsAfter(
  correlators: Correlators,
  memory: Memory,
  words: readonly string[],
  budget: Budget,
): string[] | undefined {
  return budget.attempt(budget.left, () => {
    const text = [...words, IMPOSSIBLE_WORD].join(" ");
    budget.spendOnInput(text.length);
    const input = new Input(text);
    const failure = parse(correlators.start.syntax, input, accumulatorFor(correlators, memory, budget));
    if (!(failure instanceof FurthestFailure)) return undefined;
    const expected = failure.expected();
    if (expected.at < input.words.length - 1) return [];
    return expected.partial ? undefined : expected.words;
  });
}

function accumulatorFor({ start }: Correlators, memory: Memory, budget: Budget): Accumulator {
  return new Accumulator(new Draft(memory), budget, start.place);
}
