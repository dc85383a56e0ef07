/** Functions that look at, or change, single characters. */
import { STRING } from "../../types/data-type.js";
import { scalar } from "../declaration.js";

export const upper = scalar({
  name: "upper",
  aliases: ["ucase"],
  doc: "The text in capitals.",
  examples: [["upper('Straße')", "STRASSE"]],
  parameters: { text: STRING },
  returns: STRING,
  evaluate: (text: string) => text.toUpperCase(),
});

export const lower = scalar({
  name: "lower",
  aliases: ["lcase"],
  doc: "The text in small letters.",
  examples: [["lower('ÉCOLE')", "école"]],
  parameters: { text: STRING },
  returns: STRING,
  evaluate: (text: string) => text.toLowerCase(),
});
