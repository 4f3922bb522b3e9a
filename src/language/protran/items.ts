// Reads the items that alternatives are made of.
import type { Problems } from "../../text/diagnostics";
import type { Place } from "../../text/source";
import { didYouMean } from "../notation";
import { literalOf } from "./input";
import { OPERATIONS, type Operation } from "./operations";
import { type Item, MAX_RULES, type Pairing, type Rule } from "./rules";
import { constantOf, type Token, type Tokens } from "./tokens";

/** Each takes all that it can, and gives none of it back. */
const BUILT_IN_RULES = new Map([
  ["ID", /\p{L}[\p{L}\p{M}\d]*/uy],
  ["NN", /\d+/y],
  ["WORD", /[^\s;:,()]+/y],
]);

/** The instructions that belong to one side only. `OPERATIONS` has those that suit both. */
const INSTRUCTIONS = new Map<string, Exclude<Item["kind"], "call" | "operate">>([
  ["RECOVER", "recover"],
  ["PUT", "put"],
  ["PUTNUM", "put-number"],
  ["PUSHALT", "push-alternative"],
  ["PUSHBUF", "push-buffer"],
  ["POPBUF", "pop-buffer"],
  ["REPARSE", "reparse"],
  ["SELECT", "select"],
  ["IF", "if"],
  ["TIMES", "times"],
  ["CALL", "call-named"],
]);

const BUILT_IN_NAMES = [...BUILT_IN_RULES.keys(), ...INSTRUCTIONS.keys(), ...OPERATIONS.keys()];

const OPERANDS = {
  value: { kinds: ["number", "text"], wanted: "a whole number or a text in quotes" },
  text: { kinds: ["text"], wanted: "a message in quotes" },
  global: { kinds: ["name"], wanted: "the name of a global" },
  table: { kinds: ["name"], wanted: "the name of a table" },
} as const;

/** Each method gives `undefined` after reporting a mistake. */
export class ItemReader {
  private readonly builtIns = new Map<string, Rule>();

  constructor(
    private readonly tokens: Tokens,
    private readonly rules: ReadonlyMap<string, Rule>,
    private readonly problems: Problems,
  ) {}

  item(): Item | undefined {
    const { tokens } = this;
    const first = tokens.next;
    if (tokens.accept("&")) return this.copy(first);
    if (tokens.accept("(")) {
      const part = this.part();
      const rule = part && this.afterBracket();
      return part && rule && { kind: "point", part: part.text, rule, place: tokens.since(first) };
    }
    const { kind, text, place } = tokens.take();
    if (kind === "name") return this.named(first);
    if (kind === "terminal") return { kind: "match", literal: literalOf(text), place };
    if (kind === "text") return { kind: "write", text, place };
    if (kind === "number") this.problems.error(place, "a number cannot stand alone", `Write PUSH ${text}.`);
    if (kind === "mark") this.problems.error(place, "this bracket was never opened", "Write (PART) RULE.");
    return undefined;
  }

  /** Reads `(SYNTAX) SOUTAX`, which begins at `first`, from just after the opening bracket. */
  pairing(first: Token): Pairing | undefined {
    const syntax = this.rule();
    const soutax = this.afterBracket();
    return syntax && soutax && { syntax, soutax, place: this.tokens.since(first) };
  }

  private copy(first: Token): Item | undefined {
    const { tokens } = this;
    // The paper's worked example has &'.' for a plain text.
    if (tokens.next.kind === "text") return this.item();
    const part = this.part();
    return part && { kind: "copy", part: part.text, place: tokens.since(first) };
  }

  private afterBracket(): Rule | undefined {
    if (this.tokens.accept(")")) return this.rule();
    this.tokens.complain('")"', "Write (PART) RULE.");
    return undefined;
  }

  /** A rule of the file hides a built-in name, so a later release can add names without breaking a file. */
  private named(first: Token): Item | undefined {
    const { text: name, place } = first;
    const rule = this.findRule(name, place);
    if (rule) return { kind: "call", rule, place };
    const operation = OPERATIONS.get(name);
    if (operation) return this.operation(operation, first);
    return this.instruction(first);
  }

  private operation(operation: Operation, first: Token): Item | undefined {
    const { tokens } = this;
    const { operand: takes } = operation;
    if (!takes) return { kind: "operate", operation, operand: 0, place: first.place };
    const token =
      takes === "part" ? this.part() : tokens.expect(OPERANDS[takes].kinds, OPERANDS[takes].wanted);
    return token && { kind: "operate", operation, operand: constantOf(token), place: tokens.since(first) };
  }

  private instruction(first: Token): Item | undefined {
    const { tokens } = this;
    const kind = INSTRUCTIONS.get(first.text);
    switch (kind) {
      case "put":
      case "put-number":
      case "push-buffer":
      case "pop-buffer":
      case "call-named":
        return { kind, place: first.place };
      case "select":
      case "if":
      case "times": {
        const rule = this.rule();
        return rule && { kind, rule, place: tokens.since(first) };
      }
      case "push-alternative": {
        const part = this.part();
        return part && { kind, part: part.text, place: tokens.since(first) };
      }
      case "recover": {
        const stop = tokens.expect(["terminal"], "the text to skip to", "Write, for example, RECOVER C';'.");
        return stop && { kind, literal: literalOf(stop.text), place: tokens.since(first) };
      }
      case "reparse": {
        const opened = tokens.accept("(");
        if (!opened) tokens.complain('"("', "Write REPARSE (SYNTAX) SOUTAX.");
        const pairing = opened ? this.pairing(first) : undefined;
        return pairing && { kind, pairing, place: pairing.place };
      }
      default:
        this.unknown(first, "rule or instruction", BUILT_IN_NAMES);
        return undefined;
    }
  }

  private rule(): Rule | undefined {
    const name = this.tokens.expect(["name"], "the name of a rule");
    const rule = name && this.findRule(name.text, name.place);
    if (name && !rule) this.unknown(name, "rule");
    return rule;
  }

  /** A rule's name, with `.2` for its second occurrence in an alternative. */
  private part(): Token | undefined {
    const token = this.tokens.expect(["name"], "the name of a syntax rule");
    if (!token) return undefined;
    const [name, occurrence = "1"] = token.text.split(".");
    if (this.findRule(name, token.place)) return { ...token, text: partName(name, Number(occurrence)) };
    this.unknown({ ...token, text: name }, "rule");
    return undefined;
  }

  private findRule(name: string, place: Place): Rule | undefined {
    const known = this.rules.get(name) ?? this.builtIns.get(name);
    const pattern = BUILT_IN_RULES.get(name);
    if (known || !pattern) return known;
    // A built-in rule has no text of its own, so its first use stands for it in diagnostics.
    const rule: Rule = { id: MAX_RULES + this.builtIns.size, name, place, alternatives: [], builtIn: true };
    const scan: Item = { kind: "scan", pattern, literal: literalOf(`<${name}>`), place };
    rule.alternatives.push({ rule, index: 0, place, items: [scan], parts: new Map() });
    this.builtIns.set(name, rule);
    return rule;
  }

  private unknown(
    { text, place }: Token,
    what: string,
    builtIn: Iterable<string> = BUILT_IN_RULES.keys(),
  ): void {
    const hint =
      didYouMean(text, [...this.rules.keys(), ...builtIn], this.problems) ??
      `Define it with LOAD ${text}, or put text in quotes.`;
    this.problems.error(place, `there is no ${what} named ${text}`, hint);
  }
}

export function partName(rule: string, occurrence: number): string {
  return occurrence === 1 ? rule : `${rule}.${occurrence}`;
}
