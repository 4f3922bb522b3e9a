// What the benchmarks of the kinds of grammar share.

import { DiskFiles } from "../src/files/disk";
import { Budget } from "../src/language/budget";
import { loadLanguage } from "../src/language/load";
import type { Translator } from "../src/language/translator";
import { Problems } from "../src/text/diagnostics";

/** Loads a grammar. A file that is not among `texts` is read from the disk. */
export function open(path: string, texts: Record<string, string> = {}): Promise<Translator> {
  const files = new DiskFiles();
  for (const [name, text] of Object.entries(texts)) files.read.set(name, Buffer.from(text));
  return loadLanguage([{ path }], { files, problems: new Problems() });
}

/** A contender that translates, by default within a rig's limit, and stops the benchmark if it times a rejection. */
export function accepting(
  translator: Translator,
  sentence: string,
  budgetFor: (sentence: string) => Budget = () => new Budget(),
): () => void {
  return () => {
    const result = translator.translate(sentence, budgetFor(sentence));
    if (!result.ok) throw new Error(`"${sentence}" was rejected: ${result.message}`);
  };
}
