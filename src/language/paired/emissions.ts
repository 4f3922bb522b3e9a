// A paired grammar's targets, as the templates from which its emissions are found.
import type { Template, Token } from "../emissions";
import { type Alternative, spellItem, type Table } from "./table";

/** "L1" stands for any generated label, and "@name" for whatever a routine answers. */
export function templatesOf(table: Table): Template[] {
  return table.rules.flatMap(({ alternatives }, head) =>
    alternatives.map((alternative) => ({ head, body: bodyOf(table, alternative) })),
  );
}

function bodyOf(table: Table, { target }: Alternative): (Token | number)[] {
  const routine = target.findLast((item) => item.kind === "routine");
  if (routine) return [{ text: spellItem(table, "target", routine), place: routine.place, isMade: true }];
  return target.flatMap(({ kind, id, place }, index): (Token | number)[] => {
    const previous = target[index - 1]?.kind;
    if (previous === "goto" || previous === "label") return [];
    if (kind === "rule") return [id];
    return [kind === "word" ? { text: table.targetWords[id], place } : { text: "L1", isMade: true }];
  });
}
