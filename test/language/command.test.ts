import { expect, it } from "vitest";
import { packagePath } from "../../src/files/package";
import { lexigraph } from "../support/cli";

const DOSING = packagePath("examples", "dosing", "dosing.protran");
const LONG = `${"stir then ".repeat(2000)}stir`;

it("translates a sentence that is too long for a rig, and says so", () => {
  const { status, stdout, stderr } = lexigraph(["translate", DOSING, "--text", LONG]);
  expect([status, stdout]).toEqual([0, `${"stir ; ".repeat(2000)}stir ;\n`]);
  expect(stderr).toMatch(
    /^A rig would refuse this sentence: it takes \d+ steps, and a rig allows 75000\.\n$/,
  );
});

it("refuses it for a rig, at a rule", () => {
  const rig = packagePath("examples", "dosing", "rig.yaml");
  const { status, stderr } = lexigraph(["translate", DOSING, "--rig", rig, "--text", LONG]);
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /dosing\.protran:\d+:\d+: error: the sentence takes more than the limit of 75000 steps/,
  );
});
