import { code, invoke } from "../../../codegen/code.js";
import { isNumber } from "../../../codegen/integers.js";
import { QueryError } from "../../../runtime/errors.js";
import { formatWithTemplate, parseTemplate } from "../../../runtime/scalars/numbers/number-template.js";
import { TemplatePrinter } from "../../../runtime/scalars/numbers/template-printer.js";
import { countsAsConstant } from "../../expressions/constants.js";
import { rewritten, scalar } from "../../expressions/declaration.js";
import { EMPTY_ROW, type Expression } from "../../expressions/expression.js";
import { ANY, ANY_DECIMAL } from "../../expressions/parameters.js";
import { STRING } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isDatetime } from "../../types/type-traits.js";
import { hex } from "../bitwise/radix.js";
import { scaleOf } from "../coercion/decimal-types.js";
import { dateFormat } from "../datetime/formatting.js";
import { callFunction } from "../resolve-call.js";
import { base64, decode } from "../strings/encodings.js";
import { intoView } from "./printing.js";

export const numberToChar = scalar({
  name: "number_to_char",
  internal: true,
  doc: "What `to_char` does with a number.",
  examples: [],
  parameters: { value: ANY_DECIMAL, format: STRING },
  bind: (call) => {
    const format = call.requireConstant(1) as string | null;
    if (format === null) return { returns: STRING, nullable: true, evaluate: () => null };
    const template = parseTemplate(format);
    const scale = scaleOf(call.types[0]);
    return {
      returns: STRING,
      evaluate: (value: bigint) => formatWithTemplate(template, value, scale),
      helpers: { printer: new TemplatePrinter(template, scale) },
      generate({ builder, operands: [number], helper }) {
        if (!isNumber(number)) return undefined;
        return intoView(builder, (result) => invoke(code`${helper("printer")}.append`, result, number.value));
      },
    };
  },
});

function binaryToChar(value: Expression, format: Expression, settings: Settings, name: string): Expression {
  if (!countsAsConstant(format)) {
    throw new QueryError(
      "NON_FOLDABLE_ARGUMENT",
      `The format of \`${name}\` must be a constant, not ${format.sql()}.`,
    );
  }
  const text = format.eval(EMPTY_ROW) as string | null;
  switch (text?.trim().toLowerCase()) {
    case "hex":
      return callFunction(hex, [value], settings);
    case "base64":
      return callFunction(base64, [value], settings);
    case "utf-8":
      return callFunction(decode, [value, format], settings);
    default:
      throw new QueryError(
        `INVALID_PARAMETER_VALUE.${text === null ? "NULL" : "BINARY_FORMAT"}`,
        `For BINARY, the format of \`${name}\` must be 'hex', 'base64' or 'utf-8', not ${format.sql()}.`,
      );
  }
}

export const toChar = rewritten({
  name: "to_char",
  aliases: ["to_varchar"],
  doc:
    "Text for a number in a format of `to_number`, for a date or timestamp in a pattern of `date_format`, " +
    "or for BINARY in 'hex', 'base64' or 'utf-8'.",
  examples: [["to_char(-1250.5, '$9,999.99MI')", "$1,250.50-"]],
  parameters: { value: ANY, format: STRING },
  namedByReplacement: true,
  rewrite: ([value, format], settings, name) => {
    if (value.dataType.kind === "binary") return binaryToChar(value, format, settings, name);
    if (isDatetime(value.dataType)) return callFunction(dateFormat, [value, format], settings);
    return callFunction(numberToChar, [value, format], settings, { name: "to_char" });
  },
});
