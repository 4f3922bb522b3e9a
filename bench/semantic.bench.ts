// Deriving the paper's translators, what a table saves at translation time, and how that time grows.

import { DiskFiles } from "../src/files/disk";
import { packagePath } from "../src/files/package";
import { derive } from "../src/language/semantic/derive/derive";
import { DEFAULT_LIMITS } from "../src/language/semantic/derive/limits";
import { readSemantics } from "../src/language/semantic/notation/read-semantics";
import { writeMap } from "../src/language/semantic/notation/write-map";
import { Problems } from "../src/text/diagnostics";
import { readSource } from "../src/text/files";
import { accepting, open } from "./languages";
import { race, report } from "./measure";

const files = new DiskFiles();
const paper = (name: string) => packagePath("grammars", "papers", `${name}.sem`);
const pump = (name: string) => packagePath("examples", "pump", `${name}.sem`);

function deriveMap(sourcePath: string, targetPath: string): string {
  const problems = new Problems();
  const [source, target] = [sourcePath, targetPath].map((path) =>
    readSemantics(readSource(files, path), problems),
  );
  if (!source || !target) throw problems.failure();
  const derived = derive(source, target, DEFAULT_LIMITS, problems);
  return writeMap({
    origin: [sourcePath, targetPath],
    syntax: source.syntax,
    target: target.syntax,
    ...derived,
  });
}

// One run each, with no warming up, since that is how the command runs.
for (const [label, source, target] of [
  ["postfix to infix", paper("postfix"), paper("infix")],
  ["explicit to implicit", paper("explicit"), paper("implicit")],
  ["twos to ones", paper("twos"), paper("ones")],
  ["ones to twos (partial, all passes)", paper("ones"), paper("twos")],
  ["dosing to pump", pump("dosing"), pump("pump")],
]) {
  const start = performance.now();
  deriveMap(source, target);
  report(`derive ${label}`, performance.now() - start, "ms", { atMost: 1000 });
}

const meanings = await open(paper("twos"));
const table = await open("twos.map", { "twos.map": deriveMap(paper("twos"), paper("ones")) });
const twos = (count: number) => Array(count).fill("2").join(" + ");
const times = race({
  meaning: accepting(meanings, twos(15)),
  table: accepting(table, twos(15)),
  long: accepting(table, twos(150)),
});
report("translate 29 words with a table", times.table * 1000, "µs");
report("the same, as a share of working out their meaning", times.table / times.meaning, "x", { atMost: 1 });
report("299 words, against 29", times.long / times.table, "x", { atMost: 12 });
