import { dirname, extname, isAbsolute, relative } from "node:path";
import type { Command } from "commander";
import { DiskFiles, writeWhole } from "../files/disk";
import type { Table } from "../language/paired/table";
import { inputError, Problems } from "../text/diagnostics";
import { beside } from "../text/files";
import { wholeFile } from "../text/source";
import { endingIn, printProblems } from "./common";

export function define(program: Command): void {
  program
    .command("compile")
    .description("check a paired grammar and write it as a table that loads without the compiler")
    .argument("<grammar>", "a .pair file")
    .option("-o, --output <table>", "the .lgt file to write (default: beside the grammar)", endingIn(".lgt"))
    .addHelpText("after", "\nExample:\n  lexigraph compile cooking.pair -o cooking.lgt")
    .action(compile);
}

async function compile(path: string, options: { output?: string }): Promise<void> {
  if (extname(path).toLowerCase() !== ".pair") {
    const hint = "Name a .pair file. Other kinds of grammar are used as they are.";
    throw inputError(wholeFile(path), "only a paired grammar can be compiled", hint);
  }
  const { output = path.replace(/\.pair$/i, ".lgt") } = options;

  const { openGrammar } = await import("../language/paired/load-grammar");
  const { encodeTable } = await import("../language/paired/table-file");
  const problems = new Problems();
  const grammar = await problems.attempt(() => openGrammar(path, { files: new DiskFiles(), problems }));
  if (!grammar) throw problems.failure();
  printProblems(problems);

  const table = moved(grammar.table, path, output);
  writeWhole(output, encodeTable(table));
  console.log(`wrote ${output}${table.module ? `, which needs ${table.module.path}` : ""}`);
}

/** The table with its trigger module named from where the table will be. */
function moved(table: Table, from: string, to: string): Table {
  if (!table.module || isAbsolute(table.module.path)) return table;
  const path = relative(dirname(to), beside(from, table.module.path)).replaceAll("\\", "/");
  return { ...table, module: { path } };
}
