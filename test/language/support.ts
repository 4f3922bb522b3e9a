import { deskBudget } from "../../src/language/budget";

/** Translates with the steps that `lexigraph translate` allows, which are far more than a rig does. */
export function atDesk(translator, sentence) {
  return translator.translate(sentence, deskBudget(sentence));
}
