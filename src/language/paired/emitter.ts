// Writes out the translation of a parsed constituent, as target ids.
import type { Place } from "../../text/source";
import { type Budget, Fault } from "../budget";
import { Node } from "./node";
import { type Plan, Step } from "./plan";
import { idsOf } from "./table";
import { Part, Piece } from "./template";

export const MAX_OUTPUT_WORDS = 2 ** 17;
/** A nonterminal that is twice in a target doubles the work at each level, even when it yields no words. */
export const VISITS_PER_STEP = 4;
/** As a translation in text pays for each character. */
const STEPS_PER_WORD = 3;

export function tooMuchOutput(place?: Place): Fault {
  return new Fault(`the translation is longer than the limit of ${MAX_OUTPUT_WORDS} words`, place);
}

/** Ids from here down stand for `@goto` and `@label` until they are linked. They hold a position, for errors. */
const FIRST_LINK = -(2 ** 28);

function linkId(isLabel: boolean, at: number): number {
  return FIRST_LINK - at * 2 - Number(isLabel);
}

export const isLink = (id: number) => id <= FIRST_LINK;
export const isLabelLink = (id: number) => (FIRST_LINK - id) % 2 === 1;
export const positionOfLink = (id: number) => (FIRST_LINK - id) >> 1;

export interface Tree {
  readonly plan: Plan;
  readonly nodes: Int32Array;
}

export class Emitter {
  /** Pages that are never written take no memory, so this can have its full size from the start. */
  readonly output = new Int32Array(MAX_OUTPUT_WORDS);

  /** Fills `output`, and returns how many ids it holds. */
  emit(tree: Tree, root: number, budget: Budget): number {
    const { nodes } = tree;
    const { templates } = tree.plan;
    const { output } = this;
    if (root < 0) {
      output[0] = ~root;
      return 1;
    }
    let length = 0;
    // `| 0` lets V8 keep these as plain integers in the loop.
    const maxVisits = (budget.left * VISITS_PER_STEP) | 0;
    const maxLength = Math.min(MAX_OUTPUT_WORDS, budget.left) | 0;
    let visitsLeft = maxVisits;
    let node = root | 0;
    let next = nodes[root + Node.template];
    let shift = 0;

    // A part's word is written even if it has none, to spare a branch. A write past the end of `output` is
    // dropped, so the length is checked only between constituents.
    for (;;) {
      const part = templates[next];
      next = (next + 1) | 0;
      output[length] = part >> Part.wordShift;
      length += (part >> Part.hasWordShift) & 1;
      const kind = part & Part.kindMask;
      const operand = (part >> Part.operandShift) & Part.operandMask;
      if (kind === Piece.child) {
        const child = nodes[node + operand];
        if (child < 0) {
          output[length++] = ~child;
          continue;
        }
        nodes[child + Node.parent] = node;
        nodes[child + Node.caller] = next;
        node = child;
        next = nodes[child + Node.template];
        // A word costs more than a visit, so this one test stops an excess of either.
        if (--visitsLeft < length) break;
      } else if (kind === Piece.counter) {
        output[length++] = -(nodes[node + Node.labels] + shift + operand);
      } else if (kind === Piece.end) {
        if (node === root || length > maxLength) break;
        next = nodes[node + Node.caller];
        node = nodes[node + Node.parent];
      } else if (kind === Piece.link) {
        output[length++] = linkId(operand === 1, nodes[node + Node.start]);
      } else if (kind === Piece.shift) {
        shift += (operand === 1 ? 1 : -1) * nodes[node + Node.children + 1];
      } else if (kind === Piece.literal) {
        const first = node + Node.children + 1;
        for (let index = 0; index < nodes[first - 1]; index++) output[length++] = nodes[first + index];
      }
    }
    const visits = maxVisits - visitsLeft;
    const steps = ((visits / VISITS_PER_STEP) | 0) + 1 + length * STEPS_PER_WORD;
    if (steps > budget.left) throw budget.exhaust(repetitionAbove(tree, node, root));
    if (length > maxLength) throw tooMuchOutput(repetitionAbove(tree, node, root));
    budget.spend(steps);
    return length;
  }
}

/** An alternative over a node whose target has a nonterminal twice. That is how a translation swells. */
function repetitionAbove({ plan, nodes }: Tree, node: number, root: number): Place | undefined {
  const templatesAbove = new Set([nodes[root + Node.template]]);
  for (let above = node; above !== root; above = nodes[above + Node.parent]) {
    templatesAbove.add(nodes[above + Node.template]);
  }
  for (const [step, { target, place }] of plan.alternatives) {
    if (plan.steps[step] < Step.finish || !templatesAbove.has(plan.steps[step + 1])) continue;
    const rules = idsOf(target, "rule");
    if (new Set(rules).size < rules.length) return place;
  }
  return undefined;
}
