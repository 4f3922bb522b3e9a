// What the readers of every notation share.
import { inputError, type Problems } from "../text/diagnostics";
import { type Place, placeIn } from "../text/source";
import { nearest } from "../text/suggest";

/** Every notation is at this version. A file that gives none is version 1. */
export const VERSION = 1;

/** Looking for a near name is slow in a large file, and only the first few errors are read. */
const MAX_SUGGESTIONS = 20;

/** Throws unless this release reads the version written at `place`. Reading on could only mislead. */
export function checkVersion(written: string, place: Place): void {
  if (!/^[1-9]\d*$/.test(written)) {
    throw inputError(place, "this is not a version", `Write ${VERSION}, or leave the line out.`);
  }
  if (Number(written) > VERSION) {
    const message = `this file has format version ${written}, and this Lexigraph reads up to ${VERSION}`;
    throw inputError(place, message, "Upgrade Lexigraph.");
  }
}

/** The hint for a name that looks like a slip for one of `known`. */
export function didYouMean(name: string, known: Iterable<string>, problems: Problems): string | undefined {
  // Every one-letter name is one slip away from every other.
  if (name.length === 1 || problems.errorCount >= MAX_SUGGESTIONS) return undefined;
  const meant = nearest(name, known);
  return meant && `Did you mean "${meant}"?`;
}

/** From the start of one place to the end of another. */
export function spanOf(first: Place, last: Place): Place {
  return placeIn(
    first.source,
    first.offset,
    Math.max(first.length, last.offset + last.length - first.offset),
  );
}
