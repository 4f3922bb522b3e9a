// The text that syntax rules read: characters to match, and words to report a failure by.
import { findWords, foldCase } from "../../text/words";
import type { Literal } from "./rules";

const BLANK = 0x20;

export function singleSpaced(text: string): string {
  return text.replace(/\s{2,}|[^\S ]/g, " ");
}

export function literalOf(written: string): Literal {
  const text = singleSpaced(written);
  return { text, folded: foldInPlace(text) };
}

/** Folds letter case but keeps every offset, so the rare letter that would change length stays as it is. */
function foldInPlace(text: string): string {
  return text.replace(/[A-Z]+|\P{ASCII}/gu, (letters) => {
    const folded = foldCase(letters);
    return folded.length === letters.length ? folded : letters;
  });
}

export class Input {
  readonly text: string;
  readonly words: string[] = [];
  /** Where each word starts, and then the length of the text. */
  readonly starts: number[] = [];
  /** The word at each position. A blank goes with the word after it, and the end counts as one word more. */
  readonly wordAt: number[] = [];
  private readonly folded: string;
  /** After a failed `match`: the first character of the text, and of the literal, that did not agree. */
  readonly mismatch = { position: 0, index: 0 };

  constructor(sentence: string) {
    this.text = singleSpaced(sentence).trim();
    this.folded = foldInPlace(this.text);
    for (const { word, offset } of findWords(this.text)) {
      while (this.wordAt.length < offset + word.length) this.wordAt.push(this.words.length);
      this.words.push(word);
      this.starts.push(offset);
    }
    this.wordAt.push(this.words.length);
    this.starts.push(this.text.length);
  }

  /** Where a literal ends if it stands at `start`, or else -1. */
  match({ folded }: Literal, start: number): number {
    let position = start;
    for (let index = 0; index < folded.length; index++) {
      const wanted = folded.charCodeAt(index);
      if (position < this.folded.length && wanted === this.folded.charCodeAt(position)) {
        position++;
        continue;
      }
      // A blank beside other text asks only for a break between words. A lone blank must be there, so that
      // a rule that repeats one always moves on.
      if (wanted === BLANK && folded.length > 1 && this.starts[this.wordAt[position]] === position) continue;
      this.mismatch.position = position;
      this.mismatch.index = index;
      return -1;
    }
    return position;
  }

  /** Where a match of a sticky pattern at `start` ends, or else -1. */
  scan(pattern: RegExp, start: number): number {
    pattern.lastIndex = start;
    return pattern.test(this.text) ? pattern.lastIndex : -1;
  }
}
