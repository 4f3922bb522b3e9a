import { expect } from "vitest";
import { packagePath } from "../../src/files/package";
import { atDesk } from "../language/support";
import { grammar } from "../support/files";

export const paper = (name) => packagePath("grammars", "papers", name);

/** A grammar that must load. Without `text` it is read from the disk. */
export async function open(path, text = undefined) {
  const { translator, report } = await grammar(path, text);
  expect(translator, report).toBeDefined();
  return translator;
}

/** The text of a grammar whose axiom is S. Its rules start on lines 4 and, after one meta-rule, 6. */
export function written(basic, metaRules, pseudoRules) {
  return `axiom: S\nbasic: ${basic}\nmeta-rules:\n${metaRules}\npseudo-rules:\n${pseudoRules}\n`;
}

/** The translations of a sentence, or none if it is rejected. */
export function outputs(translator, sentence) {
  const result = atDesk(translator, sentence);
  return result.ok ? result.outputs : [];
}

/** Every way to take one item from each list. */
export function product(...lists) {
  return lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}
