// Biome and tsc find what is unused within a file. This finds what is exported, and then used nowhere else.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

const wordsByFile = new Map(
  ["src", "hardware-sim", "bench", "scripts", "test"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => /\.(tsx?|mjs)$/.test(path))
    .map((path) => [path, readFileSync(path, "utf8").match(/[\w$]+/g) ?? []]),
);
const vocabularies = [...wordsByFile].map(([path, words]) => ({ path, words: new Set(words) }));

test("every exported value is named in another file", () => {
  const exported = /^export (?:async |abstract )?(?:function\*?|class|const|let|enum) ([\w$]+)/gm;
  const unused = [...wordsByFile.keys()].flatMap((path) =>
    [...readFileSync(path, "utf8").matchAll(exported)]
      .filter(([, name]) => !vocabularies.some((other) => other.path !== path && other.words.has(name)))
      .map(([, name]) => `${path}: ${name}`),
  );
  expect(unused).toEqual([]);
});
