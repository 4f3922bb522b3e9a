// Describes a translation for a person: the alternatives tried, the tree that won, and the soutax run on it.
import { quoted } from "../rejection";
import { type Alternative, nameOf } from "./rules";
import type { Listener } from "./soutax";
import { type Node, textOf, walk } from "./tree";

const MAX_LINES = 2000;
const MAX_INDENT = 30;

export function tracer(lines: string[]): Listener {
  const add = (line: string) => {
    if (lines.length < MAX_LINES) lines.push(line);
    else if (lines.length === MAX_LINES) lines.push(`The trace stops after ${MAX_LINES} lines.`);
  };
  const describe = (alternative: Alternative, node: Node, depth: number) =>
    `${"  ".repeat(Math.min(depth, MAX_INDENT))}${nameOf(alternative)} on ${quoted(textOf(node))}`;
  return {
    tried(alternative, { text }, position) {
      add(
        `try     ${nameOf(alternative)} at ${position < text.length ? quoted(text.slice(position)) : "the end"}`,
      );
    },
    parsed(tree) {
      for (const { node, depth } of walk(tree)) add(`syntax  ${describe(node.alternative, node, depth)}`);
    },
    entered(alternative, node, depth) {
      add(`soutax  ${describe(alternative, node, depth)}`);
    },
  };
}
