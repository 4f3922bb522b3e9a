// Results as JUnit XML. It has no word for "not checked", so such a scenario is skipped, and never passed.
import { locate } from "../text/source";
import { escapeXml } from "../text/xml";
import { describeFailure, describeUnchecked, type Suite } from "./report";
import type { Result } from "./run";
import type { Scenario } from "./scenario";

type Attributes = Record<string, string | number>;

export function toJUnit(suites: readonly Suite[], target: string): string {
  const body = suites.flatMap((suite) => suiteElement(suite, target));
  const root = element("testsuites", { name: "lexigraph", ...totals(suites) }, body);
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...root, ""].join("\n");
}

function totals(suites: readonly Suite[]): Attributes {
  const results = suites.flatMap((suite) => suite.results);
  const having = (status: Result["status"]) => results.filter((result) => result.status === status).length;
  const tests = suites.reduce((sum, { file }) => sum + file.scenarios.length, 0);
  return {
    tests,
    failures: having("failed"),
    errors: tests - results.length,
    skipped: results.length - having("failed") - having("passed"),
    time: results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  };
}

function suiteElement(suite: Suite, target: string): string[] {
  const { file, notes, results } = suite;
  const facts = [["target", target], ["rig", file.rig.path], ...[...notes].map((note) => ["note", note])];
  const properties = facts.flatMap(([name, value]) => element("property", { name, value }));
  const caseElement = ({ name, place }: Scenario, index: number) => {
    const result = results.at(index);
    const time = (result?.seconds ?? 0).toFixed(3);
    const attributes = { name, classname: file.path, file: file.path, line: locate(place).line, time };
    return element("testcase", attributes, outcome(result));
  };
  return element("testsuite", { name: file.path, ...totals([suite]) }, [
    ...element("properties", {}, properties),
    ...file.scenarios.flatMap(caseElement),
  ]);
}

function outcome(result: Result | undefined): string[] {
  if (!result) return element("error", { message: "not run: the run ended early" });
  const { failure, status } = result;
  if (failure) {
    const message = escapeXml(`expected ${failure.expected}; actual: ${failure.actual}`);
    return [`<failure message="${message}">${escapeXml(describeFailure(result, failure))}</failure>`];
  }
  if (status === "passed") return [];
  return element("skipped", { message: [status, ...describeUnchecked(result)].join("; ") });
}

function element(name: string, attributes: Attributes, children: readonly string[] = []): string[] {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeXml(String(value))}"`);
  const start = `<${name}${pairs.join("")}`;
  if (children.length === 0) return [`${start}/>`];
  return [`${start}>`, ...children.map((child) => `  ${child}`), `</${name}>`];
}
