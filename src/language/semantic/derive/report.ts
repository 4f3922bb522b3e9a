// Tells the user what a partial table lacks.
import type { Problems } from "../../../text/diagnostics";
import { nearest } from "../../../text/suggest";
import { shorten } from "../../rejection";
import { showTerm } from "../meaning/terms";
import type { Syntax } from "../notation/syntax";
import { showLeaves, showSource } from "../notation/write-map";
import type { ExplainedGap } from "./cover";
import type { Derived } from "./derive";
import type { SenseTree } from "./source";

const MAX_GAPS_SHOWN = 10;

/** Reports the shortest gaps, and leaves out those that only repeat one of them in a longer phrase. */
export function reportGaps({ gaps, targetNames }: Derived, syntax: Syntax, problems: Problems): void {
  const all = gaps.map((gap) => ({
    gap,
    phrase: showLeaves(gap.source, syntax),
    place: placeOf(gap.source),
  }));
  const shown: typeof all = [];
  for (const next of all.sort((a, b) => a.phrase.length - b.phrase.length)) {
    if (shown.length === MAX_GAPS_SHOWN) break;
    if (shown.some(({ phrase, place }) => place === next.place && ` ${next.phrase} `.includes(` ${phrase} `)))
      continue;
    shown.push(next);
  }
  for (const { gap, phrase, place } of shown) {
    const isNested = gap.source.children?.some(({ children }) => children);
    const tree = isNested ? `, read as ${shorten(showSource(gap.source, syntax))},` : "";
    problems.error(place, `"${shorten(phrase)}"${tree} has no translation`, explain(gap, targetNames));
  }
}

function explain({ meaning, reason, as }: ExplainedGap, targetNames: ReadonlySet<string>): string {
  if (!meaning) return "Working out its meaning runs away. Check that each function comes to an end.";
  const means = `It means ${shorten(showTerm(meaning))}`;
  if (reason.kind !== "unknown name")
    return `${means}, and the search found no ${as} in the target that does.`;
  const near = nearest(reason.name, targetNames);
  return `${means}, and no meaning in the target has "${reason.name}".${near ? ` Did you mean "${near}"?` : ""}`;
}

/** The alternative deepest in the tree, which is the most particular to it. */
function placeOf(tree: SenseTree) {
  const nodes = [tree];
  for (const { children = [] } of nodes) nodes.push(...children.filter(({ sense }) => sense));
  return nodes.at(-1)?.sense?.place;
}
