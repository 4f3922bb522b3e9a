// How a value is written in a table, so that a spreadsheet neither runs it nor changes it.

/** A number as the user wrote it, with a decimal point. Items 1.1 and 1.10 must not become one. */
interface Numeral {
  readonly digits: string;
}

/** A `Date` is one that we made, and may be taken for a date. Text never may. */
export type Value = string | number | Numeral | boolean | Date | undefined;

export interface Dialect {
  readonly separator: "," | ";" | "\t";
  readonly decimal: "." | ",";
  readonly missing: string;
  readonly newline: string;
  /** What the file starts with. */
  readonly start: string;
  /** Whether text that would be misread gets an apostrophe before it. */
  readonly guarded: boolean;
}

export function csvDialect({ decimalComma = false, plain = false }): Dialect {
  return {
    separator: decimalComma ? ";" : ",",
    decimal: decimalComma ? "," : ".",
    missing: "",
    newline: "\r\n",
    // Without a byte-order mark, Excel reads UTF-8 as the local code page.
    start: plain ? "" : "\ufeff",
    guarded: !plain,
  };
}

export function bidsDialect({ plain = false }): Dialect {
  return { separator: "\t", decimal: ".", missing: "n/a", newline: "\n", start: "", guarded: !plain };
}

/** An apostrophe is among these so that taking one off the front always gives the original. */
const FORMULA_START = /^[\s=+\-@'＝＋－＠]/;
/** Comes back from a spreadsheet as it went in. */
const SMALL_WHOLE_NUMBER = /^(0|[1-9]\d{0,8})$/;
/** What is left of a number, an amount, a date or a time when its digits and punctuation are gone. */
const NUMERIC_LETTERS =
  /^([edt]|tz|[ap]m?|x[a-f]*|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}{0,6})?$/iu;
/** Words that a spreadsheet, R or pandas takes for a truth value, a missing value or an error. */
const RESERVED = /^(true|false|wahr|falsch|vrai|faux|n\/?a|nan|null|none|inf|infinity|<na>|#.*)$/i;

function wouldBeMisread(text: string): boolean {
  if (FORMULA_START.test(text) || RESERVED.test(text)) return true;
  if (!/\d/.test(text) || SMALL_WHOLE_NUMBER.test(text)) return false;
  const letters = text.replace(/\P{L}/gu, "");
  // "P01" and "e2" are names; "1p" and "1e2" are not.
  return NUMERIC_LETTERS.test(letters) && (letters.length > 2 || !/^\p{L}/u.test(text));
}

export function formatCell(value: Value, dialect: Dialect): string {
  if (value === undefined || value === "") return dialect.missing;
  if (typeof value === "string") return formatText(value, dialect);
  if (value instanceof Date) return value.toISOString();
  const number = typeof value === "object" ? value.digits : String(Number(value));
  return dialect.decimal === "." ? number : number.replace(".", ",");
}

function formatText(value: string, { guarded, separator }: Dialect): string {
  // BIDS readers split on tabs and line ends without regard to quotes.
  const clean = value.replace(separator === "\t" ? /\p{Cc}/gu : /[^\P{Cc}\t\n]/gu, " ");
  const text = guarded && wouldBeMisread(clean) ? `'${clean}` : clean;
  // Both separators are quoted, so that a file opened in the other locale cannot start a cell mid-text.
  const needsQuotes = separator === "\t" ? text.includes('"') : /[",;\t\n]/.test(text);
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

/** "1,500" is left as text, since its comma could be of either kind. */
const DECIMAL = /^-?(0|[1-9]\d{0,8})(\.\d{1,15}|,(?!\d{3}$)\d{1,15})?$/;

/** A cell of the user's own trial table: a number if it can only be one. */
export function ownValue(text: string | undefined): Value {
  return text !== undefined && DECIMAL.test(text) ? { digits: text.replace(",", ".") } : text;
}
