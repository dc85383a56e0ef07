/** Generated code that writes a value into a view, as a cast to STRING spells it. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, type Code, invoke } from "../../../codegen/code.js";
import { isNumber, rangeOf } from "../../../codegen/integers.js";
import { AS_VIEW, named, type Operand, present, toBigInt } from "../../../codegen/operand.js";
import { INT64_RANGE, within } from "../../../codegen/range.js";
import { newView } from "../../../codegen/strings.js";
import { wordsOf } from "../../../codegen/words.js";
import type { InlineSite } from "../../expressions/declaration.js";
import type { DataType, TypeKind } from "../../types/data-type.js";
import { isNumeric } from "../../types/type-traits.js";

/** With a greater scale, a DECIMAL may be small enough to have an exponent. */
const MAX_PLAIN_SCALE = 6;

const APPENDERS: Partial<Record<TypeKind, Code>> = {
  boolean: code`runtime.appendBoolean`,
  float: code`runtime.appendFloat`,
  double: code`runtime.appendDouble`,
  date: code`runtime.appendDate`,
};

export function isPrintable(type: DataType): boolean {
  return isNumeric(type) || type.kind in APPENDERS;
}

/** A call that appends a value of a printable type, which is not NULL, and gives the view. */
export function print(
  builder: CodeBuilder,
  result: Code,
  operand: Operand,
  type: DataType,
  scientific: boolean,
): Code {
  const appender = APPENDERS[type.kind];
  if (appender !== undefined) return invoke(appender, result, operand.value);
  const scale = type.kind === "decimal" ? type.scale : 0;
  if ((scientific && scale > MAX_PLAIN_SCALE) || !within(rangeOf(operand), INT64_RANGE)) {
    return invoke(code`runtime.appendDecimal`, result, toBigInt(operand), scale, scientific);
  }
  if (isNumber(operand)) return invoke(code`runtime.appendNumber`, result, operand.value, scale);
  return invoke(code`runtime.appendWords`, result, ...wordsOf(named(builder, "value", operand), 2), scale);
}

/** The string that a call appends to an empty view. */
export function intoView(builder: CodeBuilder, append: (result: Code) => Code): Operand {
  return present(builder.constant("text", append(code`${newView(builder)}.clear()`)), AS_VIEW);
}

export function generateToText(
  { builder, operands }: InlineSite,
  from: DataType,
  scientific: boolean,
): Operand | undefined {
  if (!isPrintable(from)) return undefined;
  return intoView(builder, (result) => print(builder, result, operands[0], from, scientific));
}
