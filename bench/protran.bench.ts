// PROTRAN: the time for a command, and how that grows with length.
import { packagePath } from "../src/files/package";
import { accepting, open } from "./languages";
import { race, report } from "./measure";

const dosing = await open(packagePath("examples", "dosing", "dosing.protran"));
const naming = dosing.translate("name tonic dose 2 then stir");
if (naming.ok) naming.commit?.();

/** A command of a multiple of ten words, with a recipe, a repeat and a test in each ten. */
function timed(words: number): () => void {
  const phrases = new Array<string>(words / 10 - 1).fill("repeat 3 times tonic then if low dose 1 then");
  const command = [...phrases, "repeat 3 times tonic then if low stir then stir"].join(" ");
  return accepting(dosing, command);
}

const { short, long } = race({ short: timed(30), long: timed(300) });
report("dosing command, 30 words", short, "ms", { atMost: 1 });
report("dosing command, 300 words", long, "ms");
report("300 words against 30", long / short, "×", { atMost: 12 });
