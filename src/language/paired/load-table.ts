import { wholeFile } from "../../text/source";
import type { Loader } from "../translator";
import { findTriggers } from "./find-triggers";
import { decodeTable } from "./table-file";
import { pairedTranslator } from "./translator";

export const load: Loader = async (path, context, from) => {
  const { files, problems } = context;
  const errorsBefore = problems.errorCount;
  const decoded = decodeTable(path, files.bytes(path, from));
  // A table has no lines, so a rule that runs away is reported at the file.
  const table = { ...decoded, rules: decoded.rules.map((rule) => ({ ...rule, place: wholeFile(path) })) };
  const triggers = await findTriggers(table, path, context);
  return problems.errorCount > errorsBefore ? undefined : pairedTranslator(table, triggers);
};
