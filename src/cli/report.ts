import { basename, dirname } from "node:path";
import type { Command } from "commander";
import { endingIn } from "./common";

interface Options {
  output: string;
  withPilots?: boolean;
  force?: boolean;
}

export function define(program: Command): void {
  program
    .command("report")
    .description("write one HTML page with plots by condition and a timeline of each recording")
    .argument("<recordings...>", ".jsonl files, or folders of them")
    .option("-o, --output <file>", "the page to write", endingIn(".html"), "report.html")
    .option("--with-pilots", "keep the simulated participant's recordings beside those of people")
    .option("--force", "replace the page if it already exists")
    .addHelpText("after", "\nExample:\n  lexigraph report data -o study.html")
    .action(run);
}

async function run(paths: string[], options: Options): Promise<void> {
  const { analyse } = await import("./analyse");
  const { ReportPage } = await import("../analysis/report/page");
  const read = await analyse(paths, {
    ...options,
    folder: dirname(options.output),
    make: (staging, sources, problems) =>
      new ReportPage(staging.create(basename(options.output)), sources, problems),
  });
  console.log(`${options.output}: a report on ${read}`);
}
