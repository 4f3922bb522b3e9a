import { pick, type Random } from "../../src/time/random";

const AWKWARD = [
  ..."\n\t\0 \"'#:;,()[]{}<>/\\|&*@%=-.",
  "->",
  "NONE",
  "__proto__",
  "constructor",
  "-1",
  "0",
  "1e999",
  "4294967296",
  "9".repeat(400),
  "null",
  "\ud800",
  "é水",
];

/** A few small changes of the kinds that editors, cables and tired people make. */
export function mutate(original: Uint8Array, random: Random): Buffer {
  let bytes = Buffer.from(original);
  for (let changes = 1 + Math.floor(random() ** 2 * 5); changes > 0; changes--) bytes = change(bytes, random);
  return bytes;
}

function change(bytes: Buffer, random: Random) {
  const below = (limit: number) => Math.floor(random() * limit);
  const splice = (start: number, end: number, ...parts: Uint8Array[]) =>
    Buffer.concat([bytes.subarray(0, start), ...parts, bytes.subarray(end)]);
  const pieces = [...bytes.toString("latin1").matchAll(pick(random, [/[\w-]+/g, /^.*\n/gm, /\d+/g]))];
  const piece = (): [number, number] => {
    const { index = 0, 0: text = "" } = pick(random, pieces) ?? {};
    return [index, index + text.length];
  };
  const at = below(bytes.length);
  return pick(random, [
    () => splice(at, at + 1, Uint8Array.of(below(256))),
    () => splice(at, at + 1 + below(8)),
    () => splice(at, bytes.length),
    () => splice(at, at, Buffer.from(pick(random, AWKWARD).repeat(random() < 0.1 ? 3000 : 1))),
    () => splice(...piece()),
    () => splice(...piece(), Buffer.from(pick(random, AWKWARD))),
    () => splice(...piece(), bytes.subarray(...piece())),
    () => splice(...piece(), bytes.subarray(...piece())),
    () => splice(at, at, ...Array<Uint8Array>(1 + below(40)).fill(bytes.subarray(...piece()))),
  ])();
}
