// Reads the statements of a .protran file: LOAD, GLOBAL, TABLE, VERSION and the starting pair.

import type { Problems } from "../../text/diagnostics";
import { locate, type Place, type Source } from "../../text/source";
import { checkVersion, VERSION } from "../notation";
import { ItemReader, partName } from "./items";
import { entryKey, type Value } from "./memory";
import { type Alternative, type Item, MAX_RULES, type Pairing, type Rule } from "./rules";
import { constantOf, isWord, type Token, Tokens } from "./tokens";

export interface Notation {
  readonly rules: ReadonlyMap<string, Rule>;
  readonly start: Pairing | undefined;
  readonly initial: ReadonlyMap<string, Value>;
  /** The names that `GLOBAL` and `TABLE` declare. */
  readonly declared: Readonly<Record<"global" | "table", ReadonlySet<string>>>;
}

export function readNotation(source: Source, problems: Problems): Notation {
  return new Reader(new Tokens(source, problems), problems).read();
}

class Reader {
  private readonly rules = new Map<string, Rule>();
  private readonly initial = new Map<string, Value>();
  private readonly declared = { global: new Set<string>(), table: new Set<string>() };
  private readonly items: ItemReader;
  private start: Pairing | undefined;

  constructor(
    private readonly tokens: Tokens,
    private readonly problems: Problems,
  ) {
    this.items = new ItemReader(tokens, this.rules, problems);
  }

  read(): Notation {
    const { tokens, rules, initial, declared } = this;
    this.declareRules();
    while (tokens.next.kind !== "end") {
      if (!this.statement()) this.skipStatement();
    }
    return { rules, start: this.start, initial, declared };
  }

  /** A rule can be used before its `LOAD`, so all the names are gathered first. */
  private declareRules(): void {
    const { all } = this.tokens;
    all.forEach((token, index) => {
      if (index === 0 || !isWord(all[index - 1], "LOAD") || token.kind !== "name") return;
      const { text: name, place } = token;
      if (name === "LOAD" || this.rules.has(name)) return;
      if (this.rules.size === MAX_RULES) {
        this.problems.error(
          place,
          `the file passes the limit of ${MAX_RULES} rules`,
          "Move words to a TABLE.",
        );
        throw this.problems.failure();
      }
      this.rules.set(name, { id: this.rules.size, name, place, alternatives: [] });
    });
  }

  /** Returns whether the statement was read to its end. */
  private statement(): boolean {
    const { tokens } = this;
    const first = tokens.next;
    if (tokens.accept("LOAD")) return this.rule();
    if (tokens.accept("GLOBAL")) return this.list(() => this.global());
    if (tokens.accept("TABLE")) return this.table();
    if (tokens.accept("VERSION")) return this.version();
    if (tokens.accept("(")) return this.startingPair(first);
    tokens.complain("LOAD, GLOBAL or TABLE", "A comma ends an alternative, and a semicolon ends the rule.");
    return false;
  }

  private skipStatement(): void {
    while (!this.tokens.atBreak && !this.tokens.accept(";")) this.tokens.take();
  }

  private rule(): boolean {
    const { tokens, problems } = this;
    const name = tokens.expect(["name"], "the name of the rule");
    const rule = name && this.rules.get(name.text);
    if (!rule) return false;
    if (rule.alternatives.length > 0) {
      const hint = `Rename one, or join their alternatives with a comma. The first is on line ${locate(rule.place).line}.`;
      problems.error(name.place, `${rule.name} is defined twice`, hint);
      rule.damaged = true;
      return false;
    }
    if (rule.name.includes("."))
      problems.error(name.place, "a rule's name cannot hold a point", "Use - or _.");
    do rule.alternatives.push(this.alternative(rule));
    while (tokens.accept(","));
    if (!tokens.accept(";") && !rule.damaged) {
      const { items, place } = rule.alternatives[rule.alternatives.length - 1];
      problems.error(
        items.at(-1)?.place ?? place,
        `${rule.name} has no semicolon at its end`,
        "Add ; after this.",
      );
    }
    return true;
  }

  private alternative(rule: Rule): Alternative {
    const { tokens } = this;
    const first = tokens.next;
    const items: Item[] = [];
    while (!tokens.atBreak && !isWord(tokens.next, ",") && !isWord(tokens.next, ";")) {
      const item = this.items.item();
      if (item) items.push(item);
      else rule.damaged = true;
    }
    return {
      rule,
      index: rule.alternatives.length,
      place: tokens.since(first),
      items,
      parts: partsOf(items),
    };
  }

  private global(): boolean {
    const { tokens } = this;
    const name = tokens.expect(["name"], "the name of a global");
    if (!name) return false;
    const hasValue = tokens.next.kind === "number" || tokens.next.kind === "text";
    this.declared.global.add(name.text);
    this.define(name.text, hasValue ? constantOf(tokens.take()) : 0, name.place, "this global");
    return true;
  }

  private table(): boolean {
    const { tokens } = this;
    const name = tokens.expect(["name"], "the name of the table");
    if (!name) return false;
    this.declared.table.add(name.text);
    if (tokens.accept(";")) return true;
    const hint = "Each entry is a key and a value, such as 'small' 2, with commas between entries.";
    return this.list(() => {
      const key = tokens.expect(["text", "number"], "a key", hint);
      const value = key && tokens.expect(["text", "number"], "a value", hint);
      if (value) this.define(entryKey(name.text, constantOf(key)), constantOf(value), key.place, "this key");
      return value !== undefined;
    });
  }

  private define(key: string, value: Value, place: Place, what: string): void {
    if (this.initial.has(key)) this.problems.error(place, `${what} is given twice`, "Remove one of them.");
    this.initial.set(key, value);
  }

  /** Reads entries with commas between them, and the semicolon after the last. */
  private list(entry: () => boolean): boolean {
    do if (!entry()) return false;
    while (this.tokens.accept(","));
    if (this.tokens.accept(";")) return true;
    this.tokens.complain("a comma or a semicolon");
    return false;
  }

  private version(): boolean {
    const number = this.tokens.expect(["number"], "a version number", `Write VERSION ${VERSION} ;`);
    if (number) checkVersion(number.text, number.place);
    this.tokens.accept(";");
    return number !== undefined;
  }

  /** The paper prints this without a semicolon, so it may be left out. */
  private startingPair(first: Token): boolean {
    const pairing = this.items.pairing(first);
    if (!pairing) return false;
    if (this.start) {
      const hint = "Keep one. If this belongs to the rule above, remove the semicolon before it.";
      this.problems.error(pairing.place, "the starting pair is given twice", hint);
    }
    this.start ??= pairing;
    this.tokens.accept(";");
    return true;
  }
}

function partsOf(items: readonly Item[]): Alternative["parts"] {
  const parts = new Map<string, { rule: Rule; index: number }>();
  const occurrences = new Map<Rule, number>();
  for (const item of items) {
    if (item.kind !== "call") continue;
    const { rule } = item;
    const occurrence = (occurrences.get(rule) ?? 0) + 1;
    occurrences.set(rule, occurrence);
    parts.set(partName(rule.name, occurrence), { rule, index: parts.size });
  }
  return parts;
}
