import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BIDS_EVENTS } from "../../src/analysis/bids-events";
import { csvDialect, formatCell } from "../../src/analysis/cells";
import * as columns from "../../src/analysis/columns";
import { labelsFor } from "../../src/analysis/labels";
import { packagePath } from "../../src/files/package";
import { exported, pick, recording, trial } from "./support";

describe("text in a spreadsheet", () => {
  const cell = (text) => formatCell(text, csvDialect({}));

  it.each(
    "007 1e5 =1+1 +1 -x @SUM(A1) 'a 1.0 1-2 3/4 12:30 5% $5 (5) 1234567890123 MAR1 2-Sep 1pm 0x1F TRUE NA None #N/A".split(
      " ",
    ),
  )("%s is guarded", (text) => expect(cell(text)).toBe(`'${text}`));

  it.each(["12", "P01", "e2", "sub-007", "boil 2", "Zoë", "a=b"])("%s is left alone", (text) => {
    expect(cell(text)).toBe(text);
  });

  it("cannot start a formula after white space, a separator or a line break", () => {
    expect(["\t=1", "\r=1", "a;=1", "a\n=1", 'a",=1'].map(cell)).toEqual([
      '"\'\t=1"',
      "' =1",
      '"a;=1"',
      '"a\n=1"',
      '"a"",=1"',
    ]);
  });

  const own = JSON.parse('{"dose":"1,10","depth":"-2","code":"007","trial":"x","=a":"=b","__proto__":"p"}');
  const files = () => ({
    "a.jsonl": recording(
      [
        ...trial(1, { word: "crème", time: 1000.25, columns: own }),
        ...trial(2, { columns: { constructor: "c" } }),
      ],
      { subject: "007" },
    ),
  });

  it("opens as UTF-8, and keeps the user's own columns", () => {
    const { table, out } = exported(files());
    expect([...readFileSync(join(out, "trials.csv")).subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
    expect(
      pick(
        table("trials"),
        "participant subject response dose depth code own_trial own_=a __proto__ constructor",
      ),
    ).toEqual(["sub-007|'007|crème|1.10|-2|'007|x|'=b|p|", "sub-007|'007|boil|||||||c"]);
  });

  it("has semicolons and decimal commas on request", () => {
    const rows = exported(files(), "--decimal-comma").table("trials", ";");
    expect(pick(rows, "response_ms dose")[0]).toBe("1000,25|1,10");
  });

  it("is as typed with --plain", () => {
    const { out } = exported(files(), "--plain");
    expect(readFileSync(join(out, "trials.csv"), "utf8")).toMatch(/^participant,subject,.*\r\nsub-007,007,/);
  });
});

describe("labels", () => {
  const labels = (ids) => [...labelsFor(new Map(ids.map((id) => [id, id]))).values()];

  it("stay readable where they can", () => {
    expect(labels(["007", "P_02", "Zoë", "../../etc"])).toEqual(["007", "P02", "Zoe", "etc"]);
    expect(labels(["p-1", "p1"])).toEqual([expect.stringMatching(/^p1x[\da-f]{6}$/), "p1"]);
  });

  it("never collide, even on a disk that ignores case, and do not depend on order", () => {
    const id = fc.string({ unit: fc.constantFrom(..."aAá1-_/.山"), maxLength: 3 });
    fc.assert(
      fc.property(fc.uniqueArray(id, { maxLength: 30 }), (ids) => {
        const made = labels(ids);
        expect(made.filter((label) => !/^[A-Za-z\d]+$/.test(label))).toEqual([]);
        expect(new Set(made.map((label) => label.toLowerCase())).size).toBe(ids.length);
        expect(labels(ids.toReversed()).reverse()).toEqual(made);
      }),
      { seed: 6 },
    );
  });
});

it("the manual defines every column as the code does", () => {
  const manual = readFileSync(packagePath("docs/analysis.md"), "utf8");
  const all = [...Object.values(columns).filter(Array.isArray).flat(), ...BIDS_EVENTS];
  const rows = all.map(({ name, about }) => `| \`${name}\` | ${about} |`);
  expect(rows.filter((row) => !manual.includes(row))).toEqual([]);
});
