/** Casts from STRING to numbers and BOOLEAN. */
import { QueryError } from "../../../runtime/errors.js";
import { digitCount, parseDecimal, rescale } from "../../../runtime/scalars/numbers/decimal.js";
import {
  parseBoolean,
  parseDouble,
  parseLong,
  parseSingle,
  parseSmallInteger,
  trimControls,
  withAsciiDigits,
} from "../../../runtime/scalars/numbers/parse.js";
import type { Value } from "../../../runtime/values.js";
import type { CastMode } from "../../expressions/recipe.js";
import {
  type DataType,
  type DecimalType,
  MAX_DECIMAL_PRECISION,
  type TypeIn,
} from "../../types/data-type.js";
import { bitWidthOf, type NumericType, typeSql } from "../../types/type-traits.js";
import { decimalOverflow, fitter, reject } from "./overflow.js";

type ParsedType = NumericType | TypeIn<"boolean">;
type Parser = (text: string) => Value;

export function textParser(to: ParsedType, mode: CastMode): Parser {
  if (to.kind === "decimal") return decimalParser(to, mode);
  const parse = lenientParser(to, mode === "legacy");
  return mode === "ansi" ? (text) => parse(text) ?? reject(mode, () => malformed(text, to)) : parse;
}

function lenientParser(to: Exclude<ParsedType, DecimalType>, dropsFraction: boolean): Parser {
  switch (to.kind) {
    case "boolean":
      return parseBoolean;
    case "float":
      return parseSingle;
    case "double":
      return parseDouble;
    case "long":
      return (text) => parseLong(text, dropsFraction);
    case "byte":
    case "short":
    case "int": {
      const bits = bitWidthOf(to);
      return (text) => parseSmallInteger(text, bits, dropsFraction);
    }
  }
}

function decimalParser(to: DecimalType, mode: CastMode): Parser {
  const fit = fitter(to, mode);
  return (text) => {
    const parsed = parseDecimal(text) ?? parseDecimal(withAsciiDigits(trimControls(text)));
    if (parsed === undefined) return reject(mode, () => malformed(text, to));
    if (parsed.unscaled !== 0n && digitCount(parsed.unscaled) - parsed.scale > MAX_DECIMAL_PRECISION) {
      return reject(
        mode,
        () =>
          new QueryError(
            "NUMERIC_OUT_OF_SUPPORTED_RANGE",
            `'${text}' has more digits than any DECIMAL holds.`,
          ),
      );
    }
    return fit(rescale(parsed.unscaled, parsed.scale, to.scale), () => decimalOverflow(text, to));
  };
}

function malformed(text: string, to: DataType): QueryError {
  return new QueryError(
    "CAST_INVALID_INPUT",
    `The string '${text}' is not a valid ${typeSql(to)}. \`try_cast\` gives NULL instead.`,
  );
}
