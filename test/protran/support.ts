import { expect } from "vitest";
import { packagePath } from "../../src/files/package";
import { atDesk } from "../language/support";
import { grammar } from "../support/files";

export const SIGMA = packagePath("grammars", "papers", "sigma.protran");
export const COBOL = packagePath("grammars", "papers", "cobol-names.protran");
export const DOSING = packagePath("examples", "dosing", "dosing.protran");
export const VERSION_1 = packagePath("test", "formats", "version-1.protran");

/** Loads a file that must have no errors and no warnings. */
export async function open(path, text = undefined) {
  const { translator, report } = await grammar(path, text);
  expect(report).toBe("");
  return translator;
}

export function rules(text) {
  return open("test.protran", text);
}

/** Translates and commits, as a rig does. Gives the output, or the whole rejection. */
export function say(translator, sentence) {
  const result = atDesk(translator, sentence);
  result.commit?.();
  return result.ok ? result.outputs.join("\n") : result;
}
