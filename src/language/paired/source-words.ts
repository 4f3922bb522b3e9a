// Turns words and text into source ids.
import { foldCase, splitWords } from "../../text/words";

const ASCII = 128;
/** A move has 16 bits for a state, but a larger table than this would no longer be quick. */
const MAX_STATES = 4096;
const BETWEEN_WORDS = 0;
const IN_UNKNOWN_WORD = 1;

/** The bit fields of a move: the next state's row, whether a word has ended, and that word's id. */
enum Move {
  rowShift = 7,
  stateMask = 0xffff,
  endedShift = 16,
  idShift = 17,
}

export class SourceWords {
  /** The id that stands for any other word, and for the end of the input. */
  readonly other: number;
  private readonly ids = new Map<string, number>();
  /** By state and ASCII character. It is made when text is first scanned, and is empty for a huge vocabulary. */
  private moves: Int32Array | undefined;

  constructor(words: readonly string[]) {
    this.other = words.length;
    for (const [id, word] of words.entries()) this.ids.set(foldCase(word), id);
  }

  idOf(word: string): number {
    return this.ids.get(word) ?? this.ids.get(foldCase(word)) ?? this.other;
  }

  /** Writes the ids of as many of a text's words as fit, and returns how many words it has. */
  scan(text: string, ids: Int32Array): number {
    this.moves ??= this.makeMoves();
    const { moves } = this;
    if (moves.length === 0) return this.scanByWords(text, ids);
    const { length } = text;
    let count = 0;
    let row = 0;
    let allCodes = 0;
    // The loop has no branch for a processor to guess at. It writes an id every time, and keeps it if a word ended.
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      const move = moves[row | (code & 127)];
      allCodes |= code;
      ids[count] = move >> Move.idShift;
      count = (count + ((move >> Move.endedShift) & 1)) | 0;
      row = (move & Move.stateMask) << Move.rowShift;
    }
    // Beyond ASCII, letter case and accents are a matter of whole words.
    if (allCodes >= ASCII) return this.scanByWords(text, ids);
    const last = moves[row | " ".charCodeAt(0)];
    ids[count] = last >> Move.idShift;
    return count + ((last >> Move.endedShift) & 1);
  }

  private scanByWords(text: string, ids: Int32Array): number {
    const words = splitWords(text);
    ids.set(words.slice(0, ids.length).map((word) => this.idOf(word)));
    return words.length;
  }

  /** A state for each beginning of a word, and for each mark that is a word even when it touches another. */
  private makeMoves(): Int32Array {
    const characters = Array.from({ length: ASCII }, (_, code) => String.fromCharCode(code).toLowerCase());
    const spaces = new Set(characters.filter((each) => splitWords(each).length === 0));
    const marks = new Set(characters.filter((each) => splitWords(each + each).length === 2));
    // The first two are `BETWEEN_WORDS` and `IN_UNKNOWN_WORD`. No real word has brackets in it.
    const beginnings = new Set(["", "(unknown)", ...marks]);
    for (const word of this.ids.keys()) {
      for (let length = 1; length <= word.length; length++) beginnings.add(word.slice(0, length));
      if (beginnings.size > MAX_STATES) return new Int32Array(0);
    }
    const states = new Map([...beginnings].map((text, state) => [text, state]));

    // Any character but a break leads into an unknown word, unless it makes a longer beginning.
    const codes = [...characters.keys()];
    const breaks = codes.filter((code) => spaces.has(characters[code]) || marks.has(characters[code]));
    const firstMoves = characters.map((each) => states.get(spaces.has(each) ? "" : each) ?? IN_UNKNOWN_WORD);
    const moves = new Int32Array(states.size * ASCII).fill(IN_UNKNOWN_WORD);
    moves.set(firstMoves, BETWEEN_WORDS * ASCII);
    for (const [text, state] of states) {
      if (state === BETWEEN_WORDS) continue;
      const ending = (this.idOf(text) << Move.idShift) | (1 << Move.endedShift);
      for (const code of marks.has(text) ? codes : breaks)
        moves[state * ASCII + code] = firstMoves[code] | ending;
      const [shorter, last] = [states.get(text.slice(0, -1)), text.slice(-1)];
      if (!shorter || last.charCodeAt(0) >= ASCII) continue;
      for (const each of [last, last.toUpperCase()]) moves[shorter * ASCII + each.charCodeAt(0)] = state;
    }
    return moves;
  }
}
