import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * Loads a CommonJS package. Importing one costs 6 MB, for the lexer that finds its exports, and is asynchronous,
 * so virtual time would race ahead while the disk was read.
 */
export const requirePackage = createRequire(import.meta.url);

/** The path of a file that ships with Lexigraph, whether we run from `src` or from `dist`. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...parts);
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;
}
