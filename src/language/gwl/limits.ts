// What GWL's work costs, and the bounds on its trees.
import { type Budget, Fault } from "../budget";

/** In one reading. Parts are shared, so a tree may be far larger than the steps that made it. */
export const MAX_NODES = 1_000_000;
/** Trees are walked by recursion, so this is what protects the stack. */
export const MAX_HEIGHT = 500;
const MAX_NESTING = 100;
/** A halt passes up through every level, which is slow. */
const STEPS_PER_LEVEL = 8;
const CHARACTERS_PER_STEP = 4;

export function spendOnText(budget: Budget, length: number): void {
  budget.spend(1 + Math.floor(length / CHARACTERS_PER_STEP));
}

/** A recursion that the grammar could make endless: groups calling groups, or dummies opened by one match. */
export class Nesting {
  private depth = 0;

  constructor(
    private readonly what: string,
    private readonly budget: Budget,
  ) {}

  deeper<T>(part: () => T): T {
    if (this.depth === MAX_NESTING) throw new Fault(`${this.what} nest more than ${MAX_NESTING} deep here`);
    this.budget.spend(STEPS_PER_LEVEL);
    this.depth++;
    try {
      return part();
    } finally {
      this.depth--;
    }
  }
}
