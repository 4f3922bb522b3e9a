// The `.lgt` format. Integers are 32 bits, unsigned, low byte first.
//
//   file    "LGT\x1a", version, SHA-256 of the body, body
//   body    list of text (source words), list of text (target words), list of text (routines),
//           text (the module's path, or empty), list of rule
//   rule    text (its name), list of (list of item (source), list of item (target))
//   item    id * 8 + the index of its kind in KINDS
//   list    a count, then the members
//   text    a count of bytes, then UTF-8
import { createHash } from "node:crypto";
import { inputError } from "../../text/diagnostics";
import { wholeFile } from "../../text/source";
import { type Item, KINDS, MAX_RULES, MAX_SYMBOLS, MAX_WORDS, type Table } from "./table";
import { findFault } from "./table-faults";

const MAGIC = Buffer.from("LGT\x1a", "latin1");
const VERSION = 1;
const CHECKSUM_AT = 8;
const BODY_AT = 40;
const KIND_SLOTS = 8;

export function encodeTable(table: Table): Uint8Array {
  const items = (all: readonly Item[]) =>
    list(all, ({ kind, id }) => integer(id * KIND_SLOTS + KINDS.indexOf(kind)));
  const body = Buffer.concat([
    list(table.sourceWords, text),
    list(table.targetWords, text),
    list(table.routines, text),
    text(table.module?.path ?? ""),
    list(table.rules, ({ name, alternatives }) =>
      Buffer.concat([
        text(name),
        list(alternatives, (each) => Buffer.concat([items(each.source), items(each.target)])),
      ]),
    ),
  ]);
  return Buffer.concat([MAGIC, integer(VERSION), checksum(body), body]);
}

function integer(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function text(value: string): Buffer {
  return Buffer.concat([integer(Buffer.byteLength(value)), Buffer.from(value)]);
}

function list<T>(members: readonly T[], encode: (member: T) => Buffer): Buffer {
  return Buffer.concat([integer(members.length), ...members.map(encode)]);
}

function checksum(body: Uint8Array): Buffer {
  return createHash("sha256").update(body).digest();
}

/** Throws an `InputError` unless the bytes are a table that is safe to run. */
export function decodeTable(path: string, bytes: Uint8Array): Table {
  const file = Buffer.from(bytes);
  const refuse = (message: string, hint = "Make it again from its grammar, with lexigraph compile.") =>
    inputError(wholeFile(path), message, hint);
  const damaged = (fault: string) => refuse(`this table is damaged: ${fault}`);

  if (!file.subarray(0, MAGIC.length).equals(MAGIC)) throw refuse("this is not a compiled table");
  if (file.length < BODY_AT) throw damaged("it is cut short");
  const version = file.readUInt32LE(MAGIC.length);
  if (version > VERSION) {
    const message = `this table has format version ${version}, and this Lexigraph reads up to ${VERSION}`;
    throw refuse(message, "Upgrade Lexigraph, or compile the grammar again with this release.");
  }
  const body = file.subarray(BODY_AT);
  if (version === 0 || !checksum(body).equals(file.subarray(CHECKSUM_AT, BODY_AT))) {
    throw damaged("its checksum does not match");
  }
  const table = readBody(body, damaged);
  const fault = findFault(table);
  if (fault) throw damaged(fault);
  return table;
}

function readBody(body: Buffer, damaged: (fault: string) => Error): Table {
  let offset = 0;
  const take = (length: number) => {
    if (offset + length > body.length) throw damaged("it is cut short");
    offset += length;
    return body.subarray(offset - length, offset);
  };
  const readInteger = () => take(4).readUInt32LE();
  const readText = () => take(readInteger()).toString();
  const readList = <T>(limit: number, read: () => T): T[] => {
    const length = readInteger();
    if (length > limit) throw damaged("a list is too long");
    return Array.from({ length }, read);
  };
  const readItems = () =>
    readList(MAX_SYMBOLS, (): Item => {
      const code = readInteger();
      if (code % KIND_SLOTS >= KINDS.length) throw damaged("a symbol is of no known kind");
      return { kind: KINDS[code % KIND_SLOTS], id: Math.floor(code / KIND_SLOTS) };
    });

  const sourceWords = readList(MAX_WORDS, readText);
  const targetWords = readList(MAX_WORDS, readText);
  const routines = readList(MAX_WORDS, readText);
  const path = readText();
  const rules = readList(MAX_RULES, () => ({
    name: readText(),
    alternatives: readList(MAX_SYMBOLS, () => ({ source: readItems(), target: readItems() })),
  }));
  if (offset < body.length) throw damaged("it has bytes left over");
  return { rules, sourceWords, targetWords, routines, ...(path && { module: { path } }) };
}
