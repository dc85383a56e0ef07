import {
  measureEdits,
  writeCapitalized,
  writeSoundex,
} from "../../../runtime/scalars/strings/views/words.js";
import * as words from "../../../runtime/scalars/strings/words.js";
import { ArrayType, INT, STRING } from "../../types/data-type.js";
import { scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { optional } from "../../expressions/parameters.js";

export const initcap = scalar({
  name: "initcap",
  doc: "The text in small letters, with a capital at the start and after each space.",
  examples: [["initcap('heavy STONE')", "Heavy Stone"]],
  parameters: { text: STRING },
  returns: STRING,
  evaluate: words.capitalizeWords,
  onBytes: writeCapitalized,
  mayDecline: true,
});

export const soundex = scalar({
  name: "soundex",
  doc: "The Soundex code of a name. Text that does not begin with a letter from A to Z is returned as it is.",
  examples: [["soundex('Wolfram')", "W416"]],
  parameters: { text: STRING },
  returns: STRING,
  evaluate: words.soundex,
  onBytes: writeSoundex,
});

export const levenshtein = scalar({
  name: "levenshtein",
  doc: "The fewest insertions, deletions and changes of a character that turn one string into another; -1 if that is above `threshold`.",
  examples: [["levenshtein('stone', 'atoned'), levenshtein('stone', 'atoned', 1)", "2\t-1"]],
  parameters: { left: STRING, right: STRING, threshold: optional(INT) },
  returns: INT,
  evaluate: words.levenshtein,
  onBytes: measureEdits,
  mayDecline: true,
});

const ANY_LOCALE = optional(STRING, new Literal("", STRING));

export const sentences = scalar({
  name: "sentences",
  doc: "Splits text into sentences, and those into words. The rules are the same for every language and country.",
  examples: [["sentences('It is hard. Is it heavy?')", '[["It","is","hard"],["Is","it","heavy"]]']],
  parameters: { text: STRING, language: ANY_LOCALE, country: ANY_LOCALE },
  bind() {
    const split = words.sentenceSplitter();
    return {
      returns: new ArrayType(new ArrayType(STRING, false), false),
      acceptsNulls: true,
      nullable: true,
      evaluate: (text: string | null) => (text === null ? null : split(text)),
    };
  },
});
