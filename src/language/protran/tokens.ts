// Breaks a .protran file into tokens, and hands them out in order.

import type { Problems } from "../../text/diagnostics";
import { type Place, placeIn, type Source } from "../../text/source";
import { straightenQuotes } from "../../text/words";
import { spanOf } from "../notation";

export interface Token {
  /** A "terminal" is `C'…'`, and a "text" is `'…'`. A "mistake" has been reported already. */
  readonly kind: "name" | "number" | "terminal" | "text" | "mark" | "mistake" | "end";
  /** A name is in capitals. A terminal or text is without its quotes. */
  readonly text: string;
  readonly place: Place;
}

const MAX_TOKENS = 200_000;
const MAX_NAME_CHARACTERS = 100;

const TOKEN =
  /(?<comment>#.*)|(?<quote>[Cc]?')|(?<name>\p{L}[\p{L}\p{M}\p{Nd}_-]*(?:\.\d+)?)|(?<number>-?\d+)|(?<mark>[,;&()])|"[^"\n]*"|[^\s\p{L}\d,;&()'#]+/gu;

export class Tokens {
  readonly all: Token[] = [];
  private index = 0;

  constructor(
    private readonly source: Source,
    private readonly problems: Problems,
  ) {
    const plain = straightenQuotes(source.text);
    const pattern = new RegExp(TOKEN);
    for (let match = pattern.exec(plain); match; match = pattern.exec(plain)) {
      if (match.groups?.comment) continue;
      const token = match.groups?.quote ? this.quoted(plain, match) : this.unquoted(match);
      pattern.lastIndex = match.index + token.place.length;
      if (this.all.push(token) > MAX_TOKENS) {
        problems.error(token.place, `the file passes the limit of ${MAX_TOKENS} items`, "Make it smaller.");
        throw problems.failure();
      }
    }
    this.all.push({ kind: "end", text: "", place: placeIn(source, source.text.trimEnd().length) });
  }

  get next(): Token {
    return this.all[this.index];
  }

  /** The stretch from a token up to the last one taken. */
  since({ place }: Token): Place {
    return spanOf(place, this.all[this.index - 1].place);
  }

  /** Whether there is no more of the current statement, because another rule or the file's end is next. */
  get atBreak(): boolean {
    return this.next.kind === "end" || isWord(this.next, "LOAD");
  }

  take(): Token {
    const token = this.next;
    if (token.kind !== "end") this.index++;
    return token;
  }

  /** Takes the next token if it is this keyword or mark. */
  accept(word: string): boolean {
    if (!isWord(this.next, word)) return false;
    this.index++;
    return true;
  }

  /** Takes the next token if it is of one of these kinds, and otherwise reports what was `wanted`. */
  expect(kinds: readonly Token["kind"][], wanted: string, hint?: string): Token | undefined {
    if (kinds.includes(this.next.kind) && !this.atBreak) return this.take();
    this.complain(wanted, hint);
    return undefined;
  }

  complain(wanted: string, hint?: string): void {
    if (this.next.kind !== "mistake") this.problems.error(this.next.place, `expected ${wanted} here`, hint);
  }

  private quoted(plain: string, { index: start, 0: opening }: RegExpExecArray): Token {
    let text = "";
    let end = start + opening.length;
    for (; end < plain.length && plain[end] !== "\n"; end++) {
      if (plain[end] !== "'") text += this.source.text[end];
      else if (plain[end + 1] === "'") text += plain[++end];
      else {
        const place = placeIn(this.source, start, end + 1 - start);
        return { kind: opening === "'" ? "text" : "terminal", text, place };
      }
    }
    const hint = "Close it with ' on the same line. For a quote inside a text, write two.";
    return this.mistake(placeIn(this.source, start, end - start), "this text has no closing quote", hint);
  }

  private unquoted({ index, 0: text, groups = {} }: RegExpExecArray): Token {
    const place = placeIn(this.source, index, text.length);
    if (groups.mark) return { kind: "mark", text, place };
    if (groups.number) {
      if (Number.isSafeInteger(Number(text))) return { kind: "number", text, place };
      return this.mistake(place, "this number is too large", "Use at most 15 digits.");
    }
    if (groups.name) {
      if (text.length <= MAX_NAME_CHARACTERS) return { kind: "name", text: text.toUpperCase(), place };
      return this.mistake(place, "this name is too long", `Use at most ${MAX_NAME_CHARACTERS} characters.`);
    }
    const hint = "Write C'…' for text to read and '…' for text to write. Commas separate alternatives.";
    return this.mistake(place, "this has no meaning in a correlator", hint);
  }

  private mistake(place: Place, message: string, hint: string): Token {
    this.problems.error(place, message, hint);
    return { kind: "mistake", text: "", place };
  }
}

export function isWord({ kind, text }: Token, word: string): boolean {
  return text === word && (kind === "name" || kind === "mark");
}

export function constantOf({ kind, text }: Token): number | string {
  return kind === "number" ? Number(text) : text;
}
