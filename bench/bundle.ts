import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "tsup";

/**
 * Bundles a module as the build does, and returns its path, which lasts as long as the process.
 * Run file by file, our code has its enums looked up and its functions wrapped, and is slower.
 */
export async function bundle(path: string): Promise<string> {
  const outDir = mkdtempSync(join(tmpdir(), "lexigraph-"));
  process.once("exit", () => rmSync(outDir, { recursive: true }));
  const outExtension = () => ({ js: ".mjs" });
  const entry = { bundle: path };
  await build({ config: false, entry, outDir, outExtension, format: "esm", target: "node20", silent: true });
  return join(outDir, "bundle.mjs");
}
