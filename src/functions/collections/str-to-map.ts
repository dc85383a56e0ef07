import { MapBuilder } from "../../../runtime/scalars/collections/map-builder.js";
import { splitAt } from "../../../runtime/scalars/strings/regex/operations.js";
import { regexFor } from "../../../runtime/scalars/strings/regex/regex.js";
import { MapType, STRING } from "../../types/data-type.js";
import { scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { exactly, optional } from "../../expressions/parameters.js";
import { mapRulesFor } from "./constructors.js";

export const strToMap = scalar({
  name: "str_to_map",
  doc: "Splits text into entries, and each entry into a key and a value, at two regular expressions: a comma and a colon by default.",
  examples: [["str_to_map('x=5;y', ';', '=')", '{"x":"5","y":null}']],
  parameters: {
    text: exactly(STRING),
    pairDelimiter: optional(exactly(STRING), new Literal(",", STRING)),
    keyValueDelimiter: optional(exactly(STRING), new Literal(":", STRING)),
  },
  bind(call) {
    const rules = mapRulesFor(call, STRING);
    return {
      returns: new MapType(STRING, STRING),
      evaluate(text: string, pairDelimiter: string, keyValueDelimiter: string) {
        const builder = new MapBuilder(rules);
        for (const pair of splitAt(text, regexFor(pairDelimiter), -1)) {
          const [key, value = null] = splitAt(pair, regexFor(keyValueDelimiter), 2);
          builder.put(key, value);
        }
        return builder.build();
      },
    };
  },
});
