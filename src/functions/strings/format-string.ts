import { unsupported } from "../../../runtime/errors.js";
import { applyFormat, type ArgumentType, parseFormat } from "../../../runtime/scalars/strings/printf.js";
import type { Value } from "../../../runtime/values.js";
import { type DataType, STRING, valueKindOf } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { bitWidthOf, isIntegral, isNested, typeSql } from "../../types/type-traits.js";
import { textFormatter } from "../casts/to-text.js";
import { rememberLast } from "../datetime/remember-last.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";

/** Spark hands the formatter its internal values, so a date, a timestamp or an interval is a plain integer. */
function argumentType(type: DataType, settings: Settings): ArgumentType {
  const name = typeSql(type);
  if (isNested(type) || type.kind === "binary") {
    return {
      name,
      toText() {
        throw unsupported(`Formatting ${name} in \`format_string\``);
      },
    };
  }
  const kind = valueKindOf(type);
  if (type.kind === "decimal" || (kind !== "int" && kind !== "long")) {
    const isHashable = type.kind === "string" || type.kind === "boolean";
    return { name, toText: textFormatter(type, settings, "cast"), isFloating: kind === "float", isHashable };
  }
  const storedBits = kind === "int" ? 32 : 64;
  return { name, toText: String, bits: isIntegral(type) ? bitWidthOf(type) : storedBits, isHashable: true };
}

export const formatString = scalar({
  name: "format_string",
  aliases: ["printf"],
  doc: "Fills in a format of Java's `printf`.",
  examples: [
    ["format_string('%s is no. %03d, at %.1f g/ml', 'W', 74, 19.25D)", "W is no. 074, at 19.3 g/ml"],
  ],
  parameters: { format: STRING, values: repeated(ANY) },
  bind(call) {
    const types = call.types.slice(1).map((type) => argumentType(type, call.settings));
    const parse = rememberLast(parseFormat);
    return {
      returns: STRING,
      acceptsNulls: true,
      nullable: call.nullables[0],
      evaluate: (format: string | null, ...values: Value[]) =>
        format === null ? null : applyFormat(parse(format), values, types),
    };
  },
});
