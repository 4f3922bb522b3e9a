// What `.sem` and `.map` files have in common: comments, a version, and sections of one statement a line.

import { InputError, inputError, type Problems } from "../../../text/diagnostics";
import { type Place, placeIn, type Source } from "../../../text/source";
import { listChoices, suggest } from "../../../text/suggest";
import { splitWords, straightenQuotes } from "../../../text/words";
import { checkVersion } from "../../notation";

export const MEANS = /=>|⇒/y;
const SPACE = /[^\S\n]*(?:#.*)?/y;
const LINE_END = /\n|$/y;
const QUOTED = /'[^'\n]*'|"[^"\n]*"/y;
const HEADING = /\p{L}+(?=[^\S\n]*:)/uy;
const MAX_WORD_LENGTH = 200;
const MAX_ERRORS = 100;

export interface Token {
  readonly text: string;
  readonly place: Place;
  readonly quoted?: boolean;
}

/** A mistake after which there is no point in reading on. */
class TooMany extends InputError {}

/** The statements of one kind, up to a limit. */
export class Statements<Item> {
  readonly items: Item[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly what: string,
    private readonly limit: number,
  ) {}

  add(item: Item): void {
    if (this.items.push(item) <= this.limit) return;
    const message = `this file has more than the limit of ${this.limit} ${this.what}`;
    const hint = "Remove some, or split the language into a pipeline.";
    throw new TooMany([{ severity: "error", message, hint, place: this.cursor.here() }]);
  }

  /** The items, of which there must be some. */
  required(): Item[] {
    if (this.items.length > 0) return this.items;
    const place = placeIn(this.cursor.source, 0);
    throw inputError(place, `this file has no ${this.what}`, "Check that it is the right file.");
  }
}

/** A position in a file. Every pattern given to it must be sticky. */
export class Cursor {
  private offset = 0;
  private readonly text: string;

  constructor(readonly source: Source) {
    this.text = straightenQuotes(source.text);
  }

  /** Whether `pattern` comes next on this line. */
  sees(pattern: RegExp): boolean {
    return this.peek(pattern) !== undefined;
  }

  /** Reads `pattern`, if it comes next on this line. */
  take(pattern: RegExp): Token | undefined {
    const text = this.peek(pattern);
    if (text === undefined) return undefined;
    this.offset += text.length;
    return { text, place: placeIn(this.source, this.offset - text.length, text.length) };
  }

  /** Reads a mark that joins two parts of a statement. The line may break before it or after it. */
  takeJoin(pattern: RegExp): boolean {
    const { offset } = this;
    const found = this.skipBlankLines() && this.take(pattern) !== undefined;
    if (found) this.skipBlankLines();
    else this.offset = offset;
    return found;
  }

  /** Reads a word in quotes, or one that matches `bare`. */
  takeWord(bare: RegExp): Token | undefined {
    const token = this.takeQuoted() ?? this.take(bare);
    if (token && token.text.length > MAX_WORD_LENGTH) {
      throw inputError(token.place, `a word has at most ${MAX_WORD_LENGTH} characters`, "Shorten it.");
    }
    return token;
  }

  expect(pattern: RegExp, what: string, hint?: string): Token {
    const token = this.take(pattern);
    if (!token) throw this.mistake(`expected ${what}`, hint);
    return token;
  }

  /** The place of whatever comes next on this line. */
  here(): Place {
    const length = this.peek(/[\p{L}\p{N}_-]+/uy)?.length ?? 1;
    return placeIn(this.source, this.offset, length);
  }

  mistake(message: string, hint?: string): InputError {
    return inputError(this.here(), message, hint);
  }

  /** False at the end of the file. */
  skipBlankLines(): boolean {
    while (this.peek(/\n/y)) this.offset++;
    return this.offset < this.text.length;
  }

  private takeQuoted(): Token | undefined {
    if (!this.sees(/['"]/y)) return undefined;
    const token = this.take(QUOTED);
    if (!token) throw this.mistake("this quote is never closed", `Write 'word', or "'s".`);
    const text = token.text.slice(1, -1);
    if (splitWords(text)[0] !== text) {
      throw inputError(token.place, "quotes must hold exactly one word", "Quote each word by itself.");
    }
    return { text, place: token.place, quoted: true };
  }

  private peek(pattern: RegExp): string | undefined {
    SPACE.lastIndex = this.offset;
    SPACE.test(this.text);
    this.offset = SPACE.lastIndex;
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text)?.[0];
  }
}

/**
 * Gives each statement to the reader for its section, and goes on after a mistake.
 * Returns whether the file was free of mistakes.
 */
export function readSections(
  cursor: Cursor,
  problems: Problems,
  readers: ReadonlyMap<string, () => void>,
): boolean {
  const headings = [...readers.keys()].map((name) => `${name}:`);
  const skipStatement = () => {
    do cursor.take(/.*/y);
    while (cursor.takeJoin(/\/|=>/y));
  };
  // After a missing or unknown heading, the lines under it would only give more errors.
  let read = (): void => {
    read = skipStatement;
    throw cursor.mistake("this line is in no section", `Put ${listChoices(headings)} on a line above it.`);
  };
  const readHeading = ({ text, place }: Token) => {
    const reader = readers.get(text.toLowerCase());
    read = reader ?? skipStatement;
    if (!reader) throw inputError(place, `there is no section "${text}:"`, suggest(`${text}:`, headings));
    cursor.take(/:/y);
  };

  let errors = 0;
  while (errors < MAX_ERRORS && cursor.skipBlankLines()) {
    try {
      const heading = cursor.take(HEADING);
      if (heading) readHeading(heading);
      else read();
      cursor.expect(LINE_END, "the end of the line", "Give each statement a line of its own.");
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof TooMany) throw error;
      for (const { place, message, hint } of error.diagnostics) problems.error(place, message, hint);
      errors++;
      skipStatement();
    }
  }
  return errors === 0;
}

/** Reads `version: N` if the file starts with it, and refuses a version that this release does not know. */
export function readVersion(cursor: Cursor): boolean {
  cursor.skipBlankLines();
  if (!cursor.take(/version[^\S\n]*:/iy)) return false;
  const { text, place } = cursor.take(/[^\s#]+/y) ?? { text: "", place: cursor.here() };
  checkVersion(text, place);
  return true;
}
