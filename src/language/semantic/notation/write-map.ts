import { printable } from "../../../text/diagnostics";
import { VERSION } from "../../notation";
import { frontier, type Gap, type Replacement, type SourceTree, type TargetTree } from "../table";
import { EMPTY, NONTERMINAL, Syntax } from "./syntax";

/** Words that would be read as something else. */
const NEEDS_QUOTES = /^['"]|[#/<>[\]→⇒]|=$/;
/** A rule longer than this takes a line for each alternative. */
const MAX_LINE = 100;

export interface MapContent {
  /** The names of the two `.sem` files. */
  readonly origin: readonly [string, string];
  readonly syntax: Syntax;
  readonly target: Syntax;
  readonly replacements: readonly Replacement[];
  readonly gaps: readonly Gap[];
}

export function writeMap({ origin, syntax, target, replacements, gaps }: MapContent): string {
  const lines = [
    printable(`# Derived from ${origin[0]} and ${origin[1]}. To change it, edit those and derive it again.`),
    `version: ${VERSION}`,
    "",
    "source:",
    ...writeRules(syntax),
    "",
    "sentence:",
    `  ${syntax.name(Syntax.START)} => ${target.name(Syntax.START)}`,
    "",
    "replacements:",
    "  # NAME<…> is a tree. NAME[2] is the translation of the second leaf on the left, as a NAME.",
    ...writeReplacements(replacements, syntax),
  ];
  if (gaps.length > 0) lines.push("", "untranslated:");
  for (const { source, as } of gaps) lines.push(`  ${showSource(source, syntax)} => ${as}`);
  return `${lines.join("\n")}\n`;
}

function writeRules(syntax: Syntax): string[] {
  const { grammar } = syntax;
  const heads = new Set(grammar.productions.map(({ head }) => head));
  return [...heads].map((head) => {
    const bodies = grammar.productionsOf(head).map((production) => {
      const { body } = grammar.productions[production];
      return body.map((symbol) => showSource({ symbol }, syntax)).join(" ") || EMPTY;
    });
    const opening = `  ${syntax.name(head)} -> `;
    const line = opening + bodies.join(" / ");
    return line.length <= MAX_LINE ? line : opening + bodies.join(`\n${"/ ".padStart(opening.length)}`);
  });
}

/** A paragraph for each pair of nonterminals. */
function writeReplacements(replacements: readonly Replacement[], syntax: Syntax): string[] {
  return replacements.flatMap(({ source, target }, index) => {
    const before = replacements[index - 1];
    const continues = before?.source.symbol === source.symbol && before.target.name === target.name;
    const heading = continues ? [] : ["", `  # ${syntax.name(source.symbol)} as ${target.name}`];
    return [...heading, `  ${showSource(source, syntax)} => ${showTarget(target)}`];
  });
}

export function showSource({ symbol, children }: SourceTree, syntax: Syntax): string {
  const name = syntax.name(symbol);
  if (children) return `${name}<${children.map((child) => showSource(child, syntax)).join(" ")}>`;
  return syntax.isWord(symbol) && (NONTERMINAL.test(name) || NEEDS_QUOTES.test(name)) ? quote(name) : name;
}

export function showTarget({ name, children, from }: TargetTree): string {
  if (children) return `${name}<${children.map(showTarget).join(" ")}>`;
  if (from !== undefined) return `${name}[${from + 1}]`;
  return NEEDS_QUOTES.test(name) ? quote(name) : name;
}

/** The leaves of a source tree, as a person would say them. */
export function showLeaves(tree: SourceTree, syntax: Syntax): string {
  const names = frontier(tree).map(({ symbol }) => syntax.name(symbol));
  return names.join(" ") || EMPTY;
}

function quote(word: string): string {
  return word.includes("'") ? `"${word}"` : `'${word}'`;
}
