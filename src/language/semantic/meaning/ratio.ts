// Exact fractions, so that 0.1 + 0.2 and 0.3 are one meaning.
import { type Budget, Fault } from "../../budget";

/** In lowest terms, with `bottom` above zero. */
export interface Ratio {
  readonly top: bigint;
  readonly bottom: bigint;
}

export const MAX_DIGITS = 40;
const TOO_LARGE = 10n ** BigInt(MAX_DIGITS);

export function ratio(top: bigint, bottom = 1n): Ratio {
  const divisor = bottom === 1n ? 1n : greatestCommonDivisor(top, bottom) * (bottom < 0n ? -1n : 1n);
  const result = { top: top / divisor, bottom: bottom / divisor };
  if (magnitude(result.top) >= TOO_LARGE || result.bottom >= TOO_LARGE) {
    throw new Fault(`a number here is longer than the limit of ${MAX_DIGITS} digits`);
  }
  return result;
}

export function sum(a: Ratio, b: Ratio, budget: Budget): Ratio {
  return ratio(a.top * b.bottom + b.top * a.bottom, commonBottom(a, b, budget));
}

export function product(a: Ratio, b: Ratio, budget: Budget): Ratio {
  return ratio(a.top * b.top, commonBottom(a, b, budget));
}

/** Pays for bringing a fraction over it to lowest terms, which takes a few divisions for each digit. */
function commonBottom(a: Ratio, b: Ratio, budget: Budget): bigint {
  const bottom = a.bottom * b.bottom;
  if (bottom !== 1n) budget.spend(4 * String(bottom).length);
  return bottom;
}

/** Whether it is one of 0, 1, 2, … */
export function isNatural({ top, bottom }: Ratio): boolean {
  return bottom === 1n && top >= 0n;
}

/** Reads `12`, `-3` or `0.25`. Anything else, or a number that is too long, gives nothing. */
export function readRatio(text: string): Ratio | undefined {
  const [, whole, fraction = ""] = /^(-?\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  if (whole === undefined || whole.length + fraction.length > MAX_DIGITS) return undefined;
  return ratio(BigInt(whole + fraction), 10n ** BigInt(fraction.length));
}

/** A decimal where that is exact, and otherwise a fraction. */
export function showRatio({ top, bottom }: Ratio): string {
  if (bottom === 1n) return String(top);
  if (TOO_LARGE % bottom !== 0n) return `${top}/${bottom}`;
  const digits = String(magnitude(top) * (TOO_LARGE / bottom)).padStart(MAX_DIGITS + 1, "0");
  const decimal = `${digits.slice(0, -MAX_DIGITS)}.${digits.slice(-MAX_DIGITS).replace(/0+$/, "")}`;
  return top < 0n ? `-${decimal}` : decimal;
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  return b === 0n ? magnitude(a) : greatestCommonDivisor(b, a % b);
}
