// GWL: the time for a command, and how it grows with length and ambiguity.
import { packagePath } from "../src/files/package";
import { accepting, open } from "./languages";
import { race, report } from "./measure";

const TEN_WORDS = "heat the water for 2 seconds then plant water then ";
const LAST_TEN_WORDS = "the water for 5 seconds heat then the heat measure";

const chamber = await open(packagePath("examples", "free-order", "free-order.gwl"));
const command = (words: number) => TEN_WORDS.repeat(words / 10 - 1) + LAST_TEN_WORDS;
const lengths = race({
  short: accepting(chamber, command(30)),
  long: accepting(chamber, command(300)),
});
report("a 30-word command in free word order", lengths.short, "ms", { atMost: 1 });
report("300 words, against 30", lengths.long / lengths.short, "times", { atMost: 12 });

// Every neighbouring pair can match, so the readings overlap and cannot be kept word by word.
const separately = await open("pairs.gwl", {
  "pairs.gwl": `
    Dictionary. Begin x : A | B; Dictionary. End
    Pair-RR. Begin INST mode : 5; (S! ~L A! B! ~R) (S L (P A B) R) Pair-RR. End
    Grammar. Begin Pair-RR; Grammar. End`,
});
const ambiguity = race({
  ten: accepting(separately, "x ".repeat(10)),
  twenty: accepting(separately, "x ".repeat(20)),
});
// Trying every reading would take 1,024 times as long.
report("20 words of two categories, against 10", ambiguity.twenty / ambiguity.ten, "times", { atMost: 10 });
