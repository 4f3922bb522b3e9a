// Works meanings out, with or without variables. An equation is used only when it would be the one chosen
// for every value of the variables, so two expressions with the same result are equal for all values.
import type { Place } from "../../../text/source";
import type { Budget } from "../../budget";
import { BUILT_INS } from "./built-ins";
import { isNatural, ratio } from "./ratio";
import { CALL, type Expression, SUCCESSOR, type Term, Terms } from "./terms";

/** Working on a frame costs about as much as this many steps of the parser. */
const STEPS_FOR_A_FRAME = 4;
const STEPS_FOR_A_CALL = 20;

/** One line of a function's definition. */
export interface Equation {
  readonly patterns: readonly Expression[];
  readonly result: Expression;
  readonly place: Place;
}

export type Functions = ReadonlyMap<string, readonly Equation[]>;

/** An expression whose arguments are being worked out. */
interface Frame {
  readonly expression: Expression;
  readonly bindings: readonly Term[];
  readonly args: Term[];
  /** The call of a defined function that the expression has turned into, which awaits its result. */
  call: Term | undefined;
}

type Fit = "yes" | "no" | "unknown";

export class Evaluator {
  readonly terms: Terms;
  /** The equation last used, if an evaluation has begun and not ended. */
  running: Equation | undefined;
  private readonly results = new Map<Term, Term>();

  constructor(
    private readonly functions: Functions,
    budget: Budget,
  ) {
    this.terms = new Terms(budget);
  }

  /** Whether applying this name may give something other than the name and its arguments. */
  computes(name: string): boolean {
    return name !== SUCCESSOR && (name === CALL || BUILT_INS.has(name) || this.functions.has(name));
  }

  /** Throws a `Fault`. Keeps its own stack, since a definition may recur thousands deep. */
  evaluate(expression: Expression, bindings: readonly Term[]): Term {
    const top = frame(expression, bindings);
    const stack = [top];
    for (;;) {
      this.terms.budget.spend(STEPS_FOR_A_FRAME);
      const outcome = this.step(stack[stack.length - 1]);
      if ("bindings" in outcome) {
        stack.push(outcome);
      } else if (stack.pop() === top) {
        this.running = undefined;
        return outcome;
      } else {
        stack[stack.length - 1].args.push(outcome);
      }
    }
  }

  /** Like `evaluate`, but gives nothing after `steps` steps. Throws only if the whole budget is spent. */
  attempt(expression: Expression, bindings: readonly Term[], steps: number): Term | undefined {
    const { budget } = this.terms;
    const result = budget.attempt(steps, () => this.evaluate(expression, bindings));
    budget.spend();
    return result;
  }

  /** The frame's value, or another frame whose value it needs first. */
  private step(current: Frame): Term | Frame {
    const { expression, bindings, args, call } = current;
    if (call) {
      const result = args[expression.args.length];
      this.results.set(call, result);
      return result;
    }
    if (expression.variable !== undefined) return bindings[expression.variable];
    if (expression.number) return this.terms.number(expression.number);
    if (args.length < expression.args.length) return frame(expression.args[args.length], bindings);
    if (expression.name === CALL && isName(args[0])) return this.apply(args[0].name, args.slice(1), current);
    return this.apply(expression.name, args.slice(), current);
  }

  private apply(name: string, args: readonly Term[], caller: Frame): Term | Frame {
    const builtIn = BUILT_INS.get(name);
    if (builtIn && args.length > 0 && args.length === (builtIn.arity ?? args.length)) {
      const result = builtIn.apply(args, this.terms);
      if (result) return result;
    }
    const call = this.terms.applied(name, args);
    const known = this.results.get(call);
    if (known) return known;
    for (const equation of this.functions.get(name) ?? []) {
      const bindings: Term[] = [];
      const fit = this.fitAll(equation.patterns, args, bindings);
      if (fit === "no") continue;
      if (fit === "unknown") break;
      this.terms.budget.spend(STEPS_FOR_A_CALL);
      this.running = equation;
      caller.call = call;
      return frame(equation.result, bindings);
    }
    return call;
  }

  private fitAll(patterns: readonly Expression[], terms: readonly Term[], bindings: Term[]): Fit {
    this.terms.budget.spend(1 + patterns.length);
    if (patterns.length !== terms.length) return "no";
    let all: Fit = "yes";
    for (let index = 0; index < patterns.length && all !== "no"; index++) {
      const fit = this.fit(patterns[index], terms[index], bindings);
      if (fit !== "yes") all = fit;
    }
    return all;
  }

  private fit(pattern: Expression, term: Term, bindings: Term[]): Fit {
    if (pattern.variable !== undefined) {
      bindings[pattern.variable] = term;
      return "yes";
    }
    if (term.open && (term.variable !== undefined || this.computes(term.name))) return "unknown";
    if (pattern.name === SUCCESSOR && term.number) {
      if (!isNatural(term.number) || term.number.top === 0n) return "no";
      return this.fit(pattern.args[0], this.terms.number(ratio(term.number.top - 1n)), bindings);
    }
    if (pattern.number && term.open && term.name === SUCCESSOR) {
      return pattern.number.top === 0n ? "no" : "unknown";
    }
    return pattern.name === term.name ? this.fitAll(pattern.args, term.args, bindings) : "no";
  }
}

function frame(expression: Expression, bindings: readonly Term[]): Frame {
  return { expression, bindings, args: [], call: undefined };
}

/** Whether it is a bare name, such as `plus` or `water`. */
export function isName({ args, number, variable }: Expression): boolean {
  return args.length === 0 && !number && variable === undefined;
}
