// Green's algorithm as one loop over a plan, with its frames in a flat buffer and not on the call stack.
import type { Budget } from "../budget";
import { MAX_OUTPUT_WORDS, tooMuchOutput } from "./emitter";
import { grown } from "./halt";
import { Entry, Memo } from "./memo";
import { Node } from "./node";
import { Entrance, NO_MATCH, type Plan, STEP, Step } from "./plan";
import type { Routines } from "./routines";
import type { Alternative } from "./table";
import { LITERAL, SHIFTED } from "./template";

/** Told of each thing that the parser does. `at` is a position in the sentence. */
export interface Watcher {
  enter?(rule: number, at: number): void;
  attempt?(alternative: Alternative, at: number): void;
  compare?(word: number, at: number, matches: boolean): void;
  refuse?(reason: string, start: number, end: number): void;
  /** The rule last entered is done. `node` is 0 if it failed. */
  leave?(node: number, at: number): void;
}

/** The node that calls the sentence rule is at 0, so no other node is. */
const FIRST_NODE = Node.children + 1;

/**
 * The loop pays for its moves in batches, which keeps the budget out of it. Each integer of a new node counts
 * as a move too.
 */
const BATCH = 1024;
const STEPS_FOR_A_BATCH = 128;
/** Looking a rule up in the memo, and later adding it. */
const MOVES_FOR_THE_MEMO = 8;

export class Parser {
  nodes = new Int32Array(1024);
  /** After a match: the sentence rule's node, and how many labels its counters made. */
  root = 0;
  labels = 0;
  /** Where in the plan it was when it last paid. */
  private paidAt = 0;
  private top = FIRST_NODE;
  private readonly memo: Memo;

  constructor(
    readonly plan: Plan,
    private readonly routines: Routines,
  ) {
    this.memo = new Memo(plan.stateful);
  }

  /**
   * Matches the sentence rule against `input`, which ends with the last column of the plan.
   * Returns how many words it took, or -1.
   */
  parse(input: Int32Array, budget: Budget, watcher?: Watcher): number {
    const { steps, entries, width, nodeSizes } = this.plan;
    let { nodes } = this;
    let step = 0;
    let node = 0;
    let at = 0;
    let labels = 0;
    let state = 0;
    let moves = 0;
    // Until the first retreat nothing is parsed twice, so most sentences never pay for the memo.
    let remembering = watcher !== undefined;
    this.memo.clear();
    this.top = FIRST_NODE;
    this.paidAt = 0;

    for (;;) {
      const action = steps[step];
      const operand = steps[step + 1];
      moves++;
      if (action === Step.word) {
        watcher?.compare?.(operand, at, input[at] === operand);
        if (input[at] === operand) {
          at++;
          step += STEP;
          continue;
        }
      } else if (action === Step.call) {
        const entry = entries[operand * width + input[at]];
        if (entry < 0) {
          nodes[node + steps[step + 2]] = entry;
          at++;
          step += STEP;
          continue;
        }
        if (entry !== NO_MATCH) {
          moves += nodeSizes[operand] + (remembering ? MOVES_FOR_THE_MEMO : 0);
          if (moves > BATCH) moves = this.pay(moves, step, budget);
          watcher?.enter?.(operand, at);
          const known = remembering ? this.memo.find(operand, at, state, labels) : 0;
          if (known === 0) {
            const child = this.allocate(nodeSizes[operand]);
            nodes = this.nodes;
            nodes[child + Node.parent] = node;
            nodes[child + Node.caller] = step;
            nodes[child + Node.start] = at;
            nodes[child + Node.labels] = labels;
            nodes[child + Node.state] = state;
            node = child;
            step = entry & ~Entrance.pastFirstWord;
            at += entry & Entrance.pastFirstWord;
            watcher?.attempt?.(this.alternativeAt(step), at);
            continue;
          }
          const recalled = this.recall(known, labels);
          if (recalled !== 0) {
            const memo = this.memo.entries;
            nodes = this.nodes;
            nodes[node + steps[step + 2]] = recalled;
            at = memo[known + Entry.end];
            labels += memo[known + Entry.endLabels] - memo[known + Entry.labels];
            if (labels > MAX_OUTPUT_WORDS) throw tooMuchOutput();
            if (this.plan.stateful[operand] === 1) state = memo[known + Entry.endState];
            step += STEP;
            watcher?.leave?.(recalled, at);
            continue;
          }
          watcher?.leave?.(0, at);
        }
      } else if (action === Step.halt) {
        this.root = nodes[Node.children];
        this.labels = labels;
        return at;
      } else {
        const labelsBefore = nodes[node + Node.labels];
        nodes[node + Node.template] = operand;
        nodes[node + Node.labels] = labels;
        let result = node;
        if (action === Step.consult) {
          result = this.consult(step, node, at, state, budget, watcher);
          nodes = this.nodes;
          state = this.routines.state;
        }
        if (result !== 0) {
          labels += steps[step + 2];
          if (remembering) this.memo.succeed(this.remember(node, labelsBefore), result, at, state, labels);
          step = nodes[node + Node.caller];
          node = nodes[node + Node.parent];
          nodes[node + steps[step + 2]] = result;
          step += STEP;
          watcher?.leave?.(result, at);
          continue;
        }
        nodes[node + Node.labels] = labelsBefore;
      }

      // The step failed. Give up each rule that has no alternative left, then take the next one.
      if (moves > BATCH) moves = this.pay(moves, step, budget);
      while (steps[step + 3] === NO_MATCH) {
        if (node === 0) return -1;
        // The caller may go on from where this rule began, as if it had never been called.
        at = nodes[node + Node.start];
        labels = nodes[node + Node.labels];
        state = nodes[node + Node.state];
        remembering = true;
        this.remember(node, labels);
        step = nodes[node + Node.caller];
        node = nodes[node + Node.parent];
        watcher?.leave?.(0, at);
      }
      step = steps[step + 3];
      if (step < 0) {
        step = ~step;
        at = nodes[node + Node.start];
        labels = nodes[node + Node.labels];
        state = nodes[node + Node.state];
        remembering = true;
        watcher?.attempt?.(this.alternativeAt(step), at);
      }
    }
  }

  /** The alternative that it was trying when it last paid, which is to blame if the budget ran out. */
  busyWith(): Alternative | undefined {
    for (let step = this.paidAt; step >= 0; step -= STEP) {
      const alternative = this.plan.alternatives.get(step);
      if (alternative) return alternative;
    }
    return undefined;
  }

  /** Returns the moves that are still to be paid for. */
  private pay(moves: number, step: number, budget: Budget): number {
    this.paidAt = step;
    budget.spend(Math.floor(moves / BATCH) * STEPS_FOR_A_BATCH);
    return moves % BATCH;
  }

  private allocate(size: number): number {
    const node = this.top;
    this.top = node + size;
    if (this.top > this.nodes.length) this.nodes = grown(this.nodes, this.top);
    return node;
  }

  private remember(node: number, labels: number): number {
    const { nodes } = this;
    const rule = this.plan.steps[nodes[node + Node.caller] + 1];
    return this.memo.add(rule, nodes[node + Node.start], nodes[node + Node.state], labels);
  }

  /** The node of a memo entry, renumbered if its labels were counted from somewhere else. */
  private recall(entry: number, labels: number): number {
    const node = this.memo.entries[entry + Entry.node];
    const distance = labels - this.memo.entries[entry + Entry.labels];
    if (node === 0 || distance === 0) return node;
    const shifted = this.allocate(Node.children + 2);
    this.nodes[shifted + Node.template] = SHIFTED;
    this.nodes[shifted + Node.children] = node;
    this.nodes[shifted + Node.children + 1] = distance;
    return shifted;
  }

  /** Puts a constituent to its routines. Returns a node with the words they gave, or 0 if one refused. */
  private consult(
    step: number,
    node: number,
    end: number,
    state: number,
    budget: Budget,
    watcher?: Watcher,
  ): number {
    this.paidAt = step;
    const answer = this.routines.apply(this.alternativeAt(step), this, node, state, budget);
    if (typeof answer === "string") {
      watcher?.refuse?.(answer, this.nodes[node + Node.start], end);
      return 0;
    }
    const literal = this.allocate(Node.children + 1 + answer.length);
    this.nodes[literal + Node.template] = LITERAL;
    this.nodes[literal + Node.children] = answer.length;
    this.nodes.set(answer, literal + Node.children + 1);
    return literal;
  }

  private alternativeAt(step: number): Alternative {
    return this.plan.alternatives.get(step) as Alternative;
  }
}
