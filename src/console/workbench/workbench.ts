// The grammar workbench. A draft is compiled and tried in a thread of its own, which is ended if it runs away.
import { once } from "node:events";
import { readdir, readFile } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import { Worker } from "node:worker_threads";
import * as z from "zod";
import { packagePath } from "../../files/package";
import { isGrammar } from "../../language/load";
import type { Rig } from "../../rig/rig";
import { decodeSource } from "../../text/decode";
import type { Draft, Examination, Grammar } from "../protocol";
import type { Bench } from "./examine";

export const MAX_DRAFT_BYTES = 256 * 1024;
const TIME_LIMIT = 10_000;
const MEMORY_LIMIT_MB = 256;
/** The thread's memory is given back after this long without a draft. */
const IDLE_TIME = 30_000;
const MAX_WAITING = 8;

export const draftSchema = z.object({
  path: z.string(),
  text: z.string(),
  sentence: z.string().default(""),
  seed: z.number().default(0),
}) satisfies z.ZodType<Draft>;

export class Workbench {
  private known?: Promise<Grammar[]>;
  private worker?: Worker;
  private idle?: NodeJS.Timeout;
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private closed = false;

  constructor(
    private readonly rig: Rig,
    private readonly rigFiles: ReadonlyMap<string, Uint8Array>,
    private readonly timeLimit = TIME_LIMIT,
  ) {}

  /** The rig's own grammars, and then those that come with Lexigraph. A draft can name no other file. */
  grammars(): Promise<Grammar[]> {
    this.known ??= shippedGrammars().then((shipped) => [
      ...[...this.rigFiles]
        .filter(([path]) => isEditable(path))
        .map(([path, bytes]) => grammarOf(path, basename(path), bytes, true)),
      ...shipped,
    ]);
    return this.known;
  }

  /** Drafts take turns. */
  async examine(draft: Draft): Promise<Examination> {
    if (this.waiting >= MAX_WAITING) return failed("the workbench is busy with other drafts", "Try again.");
    this.waiting++;
    const result = this.queue.then(() => this.examineNow(draft)).finally(() => this.waiting--);
    this.queue = result.catch(() => {});
    return result;
  }

  close(): void {
    this.closed = true;
    this.endWorker();
  }

  private async examineNow(draft: Draft): Promise<Examination> {
    const grammars = await this.grammars();
    if (this.closed) return failed("the session has ended");
    clearTimeout(this.idle);
    this.worker ??= this.startWorker(grammars);
    this.worker.postMessage(draft);
    try {
      const [examination] = await once(this.worker, "message", {
        signal: AbortSignal.timeout(this.timeLimit),
      });
      this.idle = setTimeout(() => this.endWorker(), IDLE_TIME).unref();
      return examination;
    } catch {
      this.endWorker();
      const limit = `${this.timeLimit / 1000} s or ${MEMORY_LIMIT_MB} MB`;
      return failed(
        `the workbench gave up on this grammar, at its limit of ${limit}`,
        "Save it, and use lexigraph check.",
      );
    }
  }

  private startWorker(grammars: readonly Grammar[]): Worker {
    const { outputs, inputs, tests, actions } = this.rig;
    const bench: Bench = {
      grammars,
      bindings: {
        outputs,
        inputs,
        tests: tests.map(({ name }) => ({ name })),
        actions: actions.map(({ name, parameters, body }) => ({ name, parameters, body })),
      },
    };
    const worker = new Worker(packagePath("dist", "workbench.js"), {
      workerData: bench,
      resourceLimits: { maxOldGenerationSizeMb: MEMORY_LIMIT_MB },
    });
    // A thread that dies between drafts must not take the rig with it.
    worker.on("error", () => {});
    worker.unref();
    return worker;
  }

  private endWorker(): void {
    clearTimeout(this.idle);
    this.worker?.terminate();
    this.worker = undefined;
  }
}

async function shippedGrammars(): Promise<Grammar[]> {
  const folder = packagePath("grammars");
  const names = (await readdir(folder, { recursive: true })).sort();
  // One that has a module beside it would open with an error, since the workbench runs no modules.
  const usable = names.filter((name) => isEditable(name) && !names.includes(name.replace(/\.\w+$/, ".mjs")));
  return Promise.all(
    usable.map(async (name) =>
      grammarOf(join("lexigraph", name), name, await readFile(join(folder, name)), false),
    ),
  );
}

function grammarOf(path: string, title: string, bytes: Uint8Array, ofRig: boolean): Grammar {
  return { path, title, ofRig, text: decodeSource(path, bytes).text };
}

/** A compiled table is a grammar, but not text. */
function isEditable(path: string): boolean {
  return isGrammar(path) && extname(path).toLowerCase() !== ".lgt";
}

function failed(message: string, hint?: string): Examination {
  return { findings: [{ severity: "error", message, hint }], samples: [] };
}
