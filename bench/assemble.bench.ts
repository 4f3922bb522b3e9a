// A rig's path from contact ids to verified bytecode: what it allocates, and how long it can hold up `stop`.
import assert from "node:assert/strict";
import { GCProfiler } from "node:v8";
import { DiskFiles } from "../src/files/disk";
import { packagePath } from "../src/files/package";
import { MAX_INSTRUCTIONS, Program } from "../src/machine/program";
import { ALL_RESTED, Verifier } from "../src/machine/verifier";
import { Compiler } from "../src/rig/compiler";
import { loadRig } from "../src/rig/load";
import { Problems } from "../src/text/diagnostics";
import { splitWords } from "../src/text/words";
import { race, report } from "./measure";

const COMMANDS = [
  "boil;",
  "if juicy then stew else chop; peel;",
  "if tall then if pink then fry else boil else if short then stew; chop; chop; fry;",
];
const ROUNDS = 1_000_000;

const context = { files: new DiskFiles(), problems: new Problems() };
const rig = await loadRig(packagePath("test", "formats", "rig-1", "rig.yaml"), context);
const translator = rig.board.translator.ids ?? assert.fail();
const commands = COMMANDS.map((text) =>
  Int32Array.from(splitWords(text), (word) => translator.sourceId(word)),
);
const compiler = new Compiler(rig);
const verifier = new Verifier(rig.outputs);
const program = new Program();

function assemble(round: number): void {
  const ids = commands[round % commands.length];
  if (!compiler.fromIds(translator, ids, ids.length, program)) assert.fail("a command was refused");
}

function assembleAndVerify(round: number): void {
  assemble(round);
  if (verifier.verify(program, ALL_RESTED)) assert.fail("a command broke a limit");
}

function collections(work: (round: number) => void): number {
  for (let round = 0; round < ROUNDS / 4; round++) work(round);
  globalThis.gc?.();
  const profiler = new GCProfiler();
  profiler.start();
  for (let round = 0; round < ROUNDS; round++) work(round);
  return profiler.stop().statistics.length;
}

report("collections over a million commands, from ids to bytecode", collections(assemble), "", { atMost: 0 });
report("and with each one verified too", collections(assembleAndVerify), "");
let round = 0;
const { time } = race({ time: () => assembleAndVerify(round++) });
report("translating, assembling and verifying a command", time * 1000, "µs");

// Each output with a limit costs the verifier one sweep of the program.
const outputs = Array.from({ length: 32 }, (_, index) => ({ ...rig.outputs[0], name: `o${index}` }));
const everything = {
  name: "all",
  parameters: [],
  body: outputs.map(({ name }) => `pulse ${name} 1s;`).join(" "),
};
const large = { outputs, inputs: [], tests: [], actions: [everything] };
const start = process.cpuUsage();
assert(!new Compiler(large).fromCode("all;".repeat(MAX_INSTRUCTIONS / (outputs.length + 1)), program));
assert(!new Verifier(outputs).verify(program, ALL_RESTED));
const { user, system } = process.cpuUsage(start);
report(
  `the largest program, on ${outputs.length} limited outputs, cold`,
  (user + system) / 1000,
  "ms of CPU",
);
