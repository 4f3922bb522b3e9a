// The paired-grammar translator against three parser toolkits, on seeded random cooking programs.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { GCProfiler } from "node:v8";
import { DiskFiles } from "../src/files/disk";
import { packagePath } from "../src/files/package";
import type { Loader } from "../src/language/translator";
import { Problems } from "../src/text/diagnostics";
import { splitWords } from "../src/text/words";
import { pick, seededRandom } from "../src/time/random";
import { bundle } from "./bundle";
import { race, report } from "./measure";
import { translate as chevrotain } from "./peers/chevrotain";
import { translate as ohm } from "./peers/ohm";
import { translate as peggy } from "./peers/peggy";

const PROGRAMS = 200;
const MAX_STATEMENTS = 12;
const MAX_DEPTH = 4;

const bundled = await bundle(packagePath("src", "language", "paired", "load-grammar.ts"));
const { load }: { load: Loader } = await import(pathToFileURL(bundled).href);
const context = { files: new DiskFiles(), problems: new Problems() };
const translator = (await load(packagePath("grammars", "cooking.pair"), context)) ?? assert.fail();
const { ids, guide } = translator;
assert(ids && guide);

const random = seededRandom(1975);
function statement(depth: number): string {
  if (depth === MAX_DEPTH || random() < 0.5) return pick(random, ["boil", "fry", "chop", "peel", "stew"]);
  const head = `if ${pick(random, ["short", "tall", "juicy", "pink"])} then ${statement(depth + 1)}`;
  return random() < 0.5 ? head : `${head} else ${statement(depth + 1)}`;
}
const program = (statements: number) =>
  Array.from({ length: statements }, () => `${statement(0)};`).join(" ");
const idsOf = (text: string) => Int32Array.from(splitWords(text), (word) => ids.sourceId(word));
const fromIds = (command: Int32Array) => ids.translate(command, command.length);

function fromText(text: string): string {
  const result = translator.translate(text);
  return result.ok ? result.outputs[0] : assert.fail(result.message);
}

const texts = Array.from({ length: PROGRAMS }, () => program(1 + Math.floor(random() * MAX_STATEMENTS)));
const commands = texts.map(idsOf);
const words = commands.reduce((sum, command) => sum + command.length, 0);
for (const text of texts) {
  const ours = fromText(text);
  for (const peer of [chevrotain, peggy, ohm]) assert.equal(peer(text), ours);
  const output = ids.output.subarray(0, fromIds(idsOf(text)));
  assert.equal(Array.from(output, (id) => ids.spell(id)).join(" "), ours);
}

const over =
  <Input>(inputs: readonly Input[], translate: (input: Input) => unknown) =>
  () => {
    for (const input of inputs) translate(input);
  };
const times = race({
  "Lexigraph, from contact ids": over(commands, fromIds),
  "Lexigraph, from text": over(texts, fromText),
  Chevrotain: over(texts, chevrotain),
  Peggy: over(texts, peggy),
});
// Ohm runs apart, since collecting its garbage would slow whichever contender came next.
Object.assign(times, race({ Ohm: over(texts, ohm) }, 9));
report("words in a program, on average", words / PROGRAMS, "words");
for (const [name, time] of Object.entries(times)) report(name, (time * 1e6) / words, "ns/word");
report("speed from text, over Chevrotain's", times.Chevrotain / times["Lexigraph, from text"], "times", {
  atLeast: 3,
});
report(
  "speed from ids, over Chevrotain's",
  times.Chevrotain / times["Lexigraph, from contact ids"],
  "times",
  { atLeast: 6 },
);

globalThis.gc?.();
const profiler = new GCProfiler();
profiler.start();
for (let index = 0; index < 1_000_000; index++) fromIds(commands[index % PROGRAMS]);
report("collections over a million translations from ids", profiler.stop().statistics.length, "", {
  atMost: 0,
});

// Both sizes repeat one pattern, so that the processor predicts its branches equally well in each.
const shapes = {
  length: (size: number) => "if juicy then boil else fry; chop; ".repeat(size),
  nesting: (size: number) => `${"if juicy then ".repeat(size)}boil;`,
};
for (const [name, shape] of Object.entries(shapes)) {
  const [small, large] = [idsOf(shape(80)), idsOf(shape(800))];
  assert(fromIds(small) > 0 && fromIds(large) > 0);
  const cost = race({ small: () => fromIds(small), large: () => fromIds(large) });
  report(`cost of ten times the ${name}`, cost.large / cost.small, "times", { atMost: 12 });
}

const prefixes = texts.map((text) => splitWords(text).slice(0, -1));
report("guidance after a touch", (race({ guide: over(prefixes, guide) }).guide * 1000) / PROGRAMS, "µs");
