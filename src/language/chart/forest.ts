// The shared packed forest: every parse of an input, in space at most cubic in its length.
import type { Budget } from "../budget";

const STEPS_FOR_A_VISIT = 2;

/** A symbol over `input[start..end)`. There is one such node, however many parses use it. */
export interface Phrase {
  readonly symbol: number;
  readonly start: number;
  readonly end: number;
  /** Whether the symbol stands in the input itself. A nonterminal that does may have `items` too. */
  readonly leaf: boolean;
  /** One finished item for each production that derives it. */
  readonly items: Item[];
}

/** The first `dot` symbols of a production, read from `start`. */
export interface Item {
  readonly production: number;
  readonly dot: number;
  readonly start: number;
  /** The ways to read them, as a linked list. There is none when `dot` is 0. */
  splits: Split | undefined;
}

/** One way to divide an item into its last symbol and all that comes before. */
export interface Split {
  readonly before: Item;
  readonly last: Phrase;
  readonly next: Split | undefined;
}

/** One way to make a phrase: a child for each symbol in the production's body. */
export interface Derivation {
  readonly production: number;
  readonly children: readonly Phrase[];
}

/** Every way to make a phrase in one step. */
export function derivationsOf(phrase: Phrase, budget: Budget): Derivation[] {
  const found: Derivation[] = [];
  for (const { production, dot, splits } of phrase.items) {
    if (!splits) {
      found.push({ production, children: [] });
      continue;
    }
    const children = new Array<Phrase>(dot);
    const pending = [splits];
    for (let split = pending.pop(); split; split = pending.pop()) {
      const { before, last, next } = split;
      budget.spend(before.splits ? 1 : dot);
      children[before.dot] = last;
      if (next) pending.push(next);
      if (before.splits) pending.push(before.splits);
      else found.push({ production, children: children.slice() });
    }
  }
  return found;
}

/**
 * The phrases that take part in some parse, children before parents, with the root last.
 * If `cyclic`, some phrase is part of itself: parses are endless in number, and no order can be exact.
 */
export function phrasesOf(root: Phrase, budget: Budget): { phrases: Phrase[]; cyclic: boolean } {
  const phrases: Phrase[] = [];
  let cyclic = false;
  const finished = new Map<Phrase | Item, boolean>();
  const pending: { node: Phrase | Item; leaving: boolean }[] = [{ node: root, leaving: false }];
  const visit = (node: Phrase | Item) => {
    budget.spend(STEPS_FOR_A_VISIT);
    const state = finished.get(node);
    if (state === undefined) pending.push({ node, leaving: false });
    else if (!state) cyclic = true;
  };
  for (let step = pending.pop(); step; step = pending.pop()) {
    const { node, leaving } = step;
    if (leaving) {
      finished.set(node, true);
      if ("items" in node) phrases.push(node);
    } else if (!finished.has(node)) {
      finished.set(node, false);
      pending.push({ node, leaving: true });
      if ("items" in node) {
        node.items.forEach(visit);
        continue;
      }
      for (let split = node.splits; split; split = split.next) {
        visit(split.last);
        visit(split.before);
      }
    }
  }
  return { phrases, cyclic };
}
