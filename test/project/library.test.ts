import { join } from "node:path";
import { expect, it } from "vitest";
import * as library from "../../dist/index.js";
import { packagePath } from "../../src/files/package";
import { scratch } from "../support/cli";

const { InputError, loadLanguage } = library;

it("exports only what is promised", () => {
  expect(Object.keys(library).toSorted()).toEqual(["InputError", "loadLanguage", "simulateRig"]);
});

it("translates and guides", async () => {
  const cooking = await loadLanguage(packagePath("grammars/cooking.pair"));
  expect(cooking.translate("Boil;")).toEqual({ ok: true, outputs: ["boil ;"] });
  expect(cooking.translate("if")).toMatchObject({ ok: false, at: 1 });
  expect(cooking.guide("if tall")).toEqual({ next: ["then"], complete: false });
  expect(() => cooking.translate(["boil"])).toThrow("one string of words");
});

it("takes trigger routines, and lists what is missing without them", async () => {
  const path = join(scratch({ "loud.pair": "source:\n S -> hello\ntarget:\n S -> @shout hi" }), "loud.pair");
  await expect(loadLanguage(path)).rejects.toBeInstanceOf(InputError);
  const loud = await loadLanguage(path, {
    triggers: { shout: (words) => words.map((word) => word.toUpperCase()) },
  });
  expect(loud.translate("hello").outputs).toEqual(["HI"]);
});
