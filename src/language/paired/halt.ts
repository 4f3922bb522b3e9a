import type { Place } from "../../text/source";
import { Fault } from "../budget";

/** Ends a translation at once: a routine is faulty, or the labels do not link. */
export class Halt {
  constructor(
    readonly message: string,
    /** The word to point at. */
    readonly at = 0,
    /** The part of the grammar to blame, if the sentence is not at fault. */
    readonly place?: Place,
  ) {}
}

/** 64 MiB. The cooking grammar needs under a hundredth of this for the longest command. */
const MAX_BUFFER = 2 ** 24;

/** A copy of a working buffer with room for `needed` integers. Buffers are kept, so a warm one never grows. */
export function grown(buffer: Int32Array, needed: number): Int32Array<ArrayBuffer> {
  if (needed > MAX_BUFFER) throw new Fault("the parse is larger than the limit of 64 MiB");
  const larger = new Int32Array(Math.min(MAX_BUFFER, needed * 2));
  larger.set(buffer);
  return larger;
}
