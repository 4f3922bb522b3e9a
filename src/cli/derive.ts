import { basename } from "node:path";
import type { Command } from "commander";
import { DiskFiles, writeWhole } from "../files/disk";
import type { Derived, Progress } from "../language/semantic/derive/derive";
import { DEFAULT_LIMITS, type Limits, MAX_LIMITS } from "../language/semantic/derive/limits";
import { Problems } from "../text/diagnostics";
import { readSource } from "../text/files";
import { endingIn, printProblems, wholeNumber } from "./common";

interface Options extends Limits {
  output: string;
}

const PROGRESS_INTERVAL_MS = 500;

const ADVICE = {
  passes: "More --passes might find more.",
  steps: "The search used all its steps; more --steps might find more.",
  size: "A further pass made too large a table.",
};

export function define(program: Command): void {
  program
    .command("derive")
    .description("find a translator between two languages from their meanings")
    .argument("<source>", "the .sem file of the language to translate from", endingIn(".sem"))
    .argument("<target>", "the .sem file of the language to translate to", endingIn(".sem"))
    .requiredOption("-o, --output <file>", "the .map file to write", endingIn(".map"))
    .option(
      "--passes <count>",
      "the most passes, each deeper than the last",
      wholeNumber(1, MAX_LIMITS.passes),
      DEFAULT_LIMITS.passes,
    )
    .option(
      "--steps <count>",
      "the most steps for the whole search",
      wholeNumber(1, MAX_LIMITS.steps),
      DEFAULT_LIMITS.steps,
    )
    .addHelpText("after", "\nExample:\n  lexigraph derive postfix.sem infix.sem -o postfix-infix.map")
    .action(run);
}

async function run(sourcePath: string, targetPath: string, options: Options): Promise<void> {
  const { derive } = await import("../language/semantic/derive/derive");
  const { reportGaps } = await import("../language/semantic/derive/report");
  const { readSemantics } = await import("../language/semantic/notation/read-semantics");
  const { writeMap } = await import("../language/semantic/notation/write-map");

  const problems = new Problems();
  const files = new DiskFiles();
  const read = (path: string) => problems.attempt(() => readSemantics(readSource(files, path), problems));
  const [source, target] = [await read(sourcePath), await read(targetPath)];
  if (!source || !target) throw problems.failure();

  const derived = derive(source, target, options, problems, progressPrinter(options));
  reportGaps(derived, source.syntax, problems);
  printProblems(problems);
  if (derived.replacements.length > 0) {
    const origin = [basename(sourcePath), basename(targetPath)] as const;
    writeWhole(
      options.output,
      writeMap({ origin, syntax: source.syntax, target: target.syntax, ...derived }),
    );
  }
  if (derived.gaps.length > 0) {
    console.error(describePartial(derived, options.output));
    process.exitCode = 1;
  } else {
    console.log(
      `${options.output}: ${count(derived.replacements, "replacement")}; every sentence has a translation`,
    );
  }
}

/** Prints a line as each pass begins, and then now and again. */
function progressPrinter(limits: Limits): (progress: Progress) => void {
  let shown = { pass: 0, time: 0 };
  return ({ pass, trees, steps }) => {
    const time = performance.now();
    const isNew = pass !== shown.pass;
    if (!isNew && time - shown.time < PROGRESS_INTERVAL_MS) return;
    shown = { pass, time };
    const detail = isNew
      ? ""
      : `: ${trees} trees tried, ${Math.floor((100 * steps) / limits.steps)}% of the steps`;
    console.error(`searching, pass ${pass} of at most ${limits.passes}${detail}`);
  };
}

function describePartial({ replacements, gaps, stoppedBy }: Derived, output: string): string {
  const summary =
    replacements.length === 0
      ? `${output} was not written: no translation was found.`
      : `${output} is partial: ${count(replacements, "replacement")}, and ${count(gaps, "tree")} listed as untranslated.`;
  return stoppedBy ? `${summary} ${ADVICE[stoppedBy]}` : summary;
}

function count(items: readonly unknown[], noun: string): string {
  return `${items.length} ${noun}${items.length === 1 ? "" : "s"}`;
}
