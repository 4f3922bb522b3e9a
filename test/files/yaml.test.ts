import { expect, it } from "vitest";
import { YamlFile } from "../../src/files/yaml";
import { Problems } from "../../src/text/diagnostics";

function warningsOf(text) {
  const problems = new Problems();
  new YamlFile({ path: "a.yaml", text }, problems);
  return problems.failure().message;
}

it("warns where a number sign cuts text short", () => {
  expect(warningsOf("prompt: Water pot #3 now")).toContain("a.yaml:1:19: warning: YAML drops the rest");
});

it.each(['prompt: "Water pot #3 now"', "pin: 3 # 2nd relay", "pin: 3 #relay", "prompt: pot#3"])(
  "lets %s pass",
  (text) => expect(warningsOf(text)).toBe(""),
);

it("asks for the space that a colon lacks", () => {
  expect(() => warningsOf("actions:\n  puff:pulse air 100ms\n  tone: beep\n")).toThrow(
    "Put a space after the colon.",
  );
});

it("names the fence that came with text pasted from a web page", () => {
  expect(() => warningsOf("```yaml\nlanguage: a.pair\n```\n")).toThrow(
    "a.yaml:1:1: error: this line is Markdown",
  );
});
