import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { reasonOf } from "../files/disk";
import { inputError, type Problems } from "../text/diagnostics";
import { wholeFile } from "../text/source";

/** The files among these paths, and the recordings in the folders. What cannot be read goes to `problems`. */
export async function listRecordings(paths: readonly string[], problems: Problems): Promise<string[]> {
  const files: string[] = [];
  for (const path of paths) await problems.attempt(() => files.push(...expand(path, problems)));
  return files;
}

function expand(path: string, problems: Problems): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
    const files = recordingsIn(path, new Set(), problems);
    if (files.length === 0) {
      const hint = "Name the folder that `lexigraph run --data` wrote to, or .jsonl files.";
      problems.error(wholeFile(path), `there are no recordings in ${path}`, hint);
    }
    return files;
  } catch (error) {
    throw inputError(
      wholeFile(path),
      `cannot read ${path}: ${reasonOf(error)}`,
      "Check the name and the folder.",
    );
  }
}

/** Hidden files are passed over, since macOS leaves a `._` twin beside each file on a memory stick. */
function recordingsIn(folder: string, searched: Set<string>, problems: Problems): string[] {
  // A link may lead back to a folder above it.
  if (searched.has(realpathSync(folder))) return [];
  searched.add(realpathSync(folder));
  const names = readdirSync(folder).filter((name) => !name.startsWith("."));
  return names.sort().flatMap((name) => {
    const path = join(folder, name);
    const stat = statSync(path, { throwIfNoEntry: false });
    if (stat?.isDirectory()) return recordingsIn(path, searched, problems);
    if (!/\.jsonl$/i.test(name)) return [];
    if (stat?.size !== 0) return [path];
    problems.warn(wholeFile(path), "this file is empty, and is left out");
    return [];
  });
}
