/** Numbers to and from text in a format that the query gives. */
import { code, invoke } from "../../../codegen/code.js";
import { QueryError, unlessFailing } from "../../../runtime/errors.js";
import {
  type DecimalPattern,
  formatDoubleWithPattern,
  formatExactWithPattern,
  parseDecimalPattern,
} from "../../../runtime/scalars/numbers/decimal-pattern.js";
import { DecimalPrinter } from "../../../runtime/scalars/numbers/decimal-printer.js";
import { parseTemplate, templateReader } from "../../../runtime/scalars/numbers/number-template.js";
import {
  type CallSite,
  type Implementation,
  type InlineCode,
  scalar,
} from "../../expressions/declaration.js";
import { exactly, NUMERIC, oneOf } from "../../expressions/parameters.js";
import { DecimalType, INT, MAX_DECIMAL_PRECISION, STRING } from "../../types/data-type.js";
import { isFloating } from "../../types/type-traits.js";
import { scaleOf } from "../coercion/decimal-types.js";
import type { ExactNumber } from "./overflow.js";
import { intoView } from "./printing.js";

function bindToNumber(call: CallSite, onMismatch: (text: string, format: string) => null): Implementation {
  const format = call.requireConstant(1) as string | null;
  if (format === null) return { returns: new DecimalType(10, 0), nullable: true, evaluate: () => null };
  const template = parseTemplate(format);
  if (template.precision > MAX_DECIMAL_PRECISION) {
    throw new QueryError(
      "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION",
      `The format '${format}' has more than ${MAX_DECIMAL_PRECISION} digits.`,
    );
  }
  const read = templateReader(template);
  return {
    returns: new DecimalType(template.precision, template.scale),
    nullable: call.name === "try_to_number",
    evaluate: (text: string) => read(text) ?? onMismatch(text, format),
  };
}

export const toNumber = scalar({
  name: "to_number",
  doc:
    "Reads a DECIMAL in a format made of digits (`0` required, `9` optional), `,` or `G`, `.` or `D`, `$`, " +
    "and signs (`S`, `MI`, or `PR` for angle brackets).",
  examples: [["to_number('$1,250.5-', '$9,999.99MI')", "-1250.50"]],
  parameters: { text: STRING, format: STRING },
  bind: (call) =>
    bindToNumber(call, (text, format) => {
      throw new QueryError(
        "INVALID_FORMAT.MISMATCH_INPUT",
        `'${text}' does not match the format '${format}'.`,
      );
    }),
});

export const tryToNumber = scalar({
  name: "try_to_number",
  doc: "Like `to_number`, but NULL where the text does not match the format.",
  examples: [["try_to_number('042', '000'), try_to_number('42', '000')", "42\tNULL"]],
  parameters: { text: STRING, format: STRING },
  bind: (call) => bindToNumber(call, () => null),
});

const GROUPED_DIGITS = "#,##0";
/** Java shows no more digits of a fraction than this for a double; nor do we for any number. */
const MAX_FRACTION_DIGITS = 340;

function patternFor(format: number | string): DecimalPattern | null {
  if (typeof format === "string") return parseDecimalPattern(format || GROUPED_DIGITS);
  if (format < 0) return null;
  const digits = Math.min(format, MAX_FRACTION_DIGITS);
  return { ...parseDecimalPattern(GROUPED_DIGITS), minFraction: digits, maxFraction: digits };
}

/** Inline code for a constant format. A bad one is an error only once a row comes to use it. */
function printing(call: CallSite): InlineCode {
  const [type] = call.types;
  const format = (call.constant(1) ?? null) as number | string | null;
  const pattern = format === null ? null : unlessFailing(() => patternFor(format));
  if (pattern === null || pattern === undefined) return {};
  return {
    helpers: { printer: new DecimalPrinter(pattern) },
    generate({ builder, operands: [{ value, representation }], helper }) {
      if (representation.kind === "bigint") return undefined;
      return intoView(builder, (result) =>
        isFloating(type)
          ? invoke(code`${helper("printer")}.appendDouble`, result, value)
          : invoke(code`${helper("printer")}.appendExact`, result, value, scaleOf(type)),
      );
    },
  };
}

export const formatNumber = scalar({
  name: "format_number",
  doc: "The number with thousands separators and so many digits after the point, or in a Java DecimalFormat pattern.",
  examples: [["format_number(9876.545, 2), format_number(0.256, '0.0%')", "9,876.54\t25.6%"]],
  parameters: { value: exactly(NUMERIC), format: exactly(oneOf(INT, STRING)) },
  bind: (call) => {
    const [type] = call.types;
    let lastFormat: number | string | undefined;
    let pattern: DecimalPattern | null = null;
    return {
      ...printing(call),
      returns: STRING,
      nullable: true,
      evaluate: (value: ExactNumber, format: number | string) => {
        if (format !== lastFormat) [pattern, lastFormat] = [patternFor(format), format];
        if (pattern === null) return null;
        return isFloating(type)
          ? formatDoubleWithPattern(pattern, value as number)
          : formatExactWithPattern(pattern, BigInt(value), scaleOf(type));
      },
    };
  },
});
