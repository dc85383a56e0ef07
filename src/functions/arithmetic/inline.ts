/** What inline arithmetic, casts and rounding share: scaling, zero divisors and overflow, guided by ranges. */
import { combineBits } from "../../../codegen/bitwise.js";
import { firstMatch } from "../../../codegen/branches.js";
import type { CodeBuilder } from "../../../codegen/builder.js";
import { anyOf, code, type Code, FALSE, not, TRUE } from "../../../codegen/code.js";
import { floorQuotient, quotient, quotientHalfUp } from "../../../codegen/division.js";
import {
  add,
  integerConstant,
  isOutside,
  isZero,
  narrowTo,
  plusConstant,
  rangeOf,
  scaleUp,
  select,
  wrap,
} from "../../../codegen/integers.js";
import { AS_FLOAT, named, type Operand, present } from "../../../codegen/operand.js";
import { type Range, within } from "../../../codegen/range.js";
import { powerOfTen, type Rounding } from "../../../runtime/scalars/numbers/decimal.js";
import type { InlineSite } from "../../expressions/declaration.js";
import type { CastMode } from "../../expressions/recipe.js";
import { rangeOfType } from "../../expressions/representation.js";
import type { DataType } from "../../types/data-type.js";
import { bitWidthOf } from "../../types/type-traits.js";

/** Where `condition` holds there is no result: ANSI mode raises the error, and the others give NULL. */
export function rejectWhen(site: InlineSite, condition: Code, mode: CastMode): Code {
  if (mode !== "ansi") return condition;
  site.failWhen(condition, site.operands);
  return FALSE;
}

export function nullWhen(condition: Code, operand: Operand): Operand {
  return { ...operand, isNull: anyOf([condition, operand.isNull]) };
}

/** A double, rounded to the floating-point type. */
export function toFloating(value: Code, type: DataType): Operand {
  return present(type.kind === "float" ? code`Math.fround(${value})` : value, AS_FLOAT);
}

/** Inline code for where `isUsual` holds. The other rows go to `evaluate`. */
export function inlineWhen(site: InlineSite, isUsual: Code, inline: () => Operand): Operand {
  if (isUsual === TRUE) return inline();
  return firstMatch(site.builder, [() => ({ condition: isUsual, result: inline })], () =>
    site.callEvaluate(site.operands),
  );
}

/** Inline code for a named integer where it lies in `bounds`. */
export function inlineWithin(
  site: InlineSite,
  operand: Operand,
  bounds: Range,
  inline: (operand: Operand) => Operand,
): Operand {
  return inlineWhen(site, not(isOutside(operand, bounds)), () => inline(narrowTo(operand, bounds)));
}

/** Brings an exact result into an integral or decimal type. Only an integral one wraps in legacy mode. */
export function fitInline(site: InlineSite, exact: Operand, type: DataType, mode: CastMode): Operand {
  const bounds = rangeOfType(type);
  if (within(rangeOf(exact), bounds)) return exact;
  if (mode === "legacy" && type.kind !== "decimal") return wrap(exact, bitWidthOf(type));
  const result = named(site.builder, "exact", exact);
  return nullWhen(rejectWhen(site, isOutside(result, bounds), mode), narrowTo(result, bounds));
}

/** Runs `divide` on a divisor that is not zero. Zero itself is an error in ANSI mode, and gives NULL otherwise. */
export function unlessZero(
  site: InlineSite,
  divisor: Operand,
  mode: CastMode,
  divide: (divisor: Operand) => Operand,
): Operand {
  const { builder } = site;
  const value = named(builder, "divisor", divisor);
  const isNull = rejectWhen(site, isZero(value), mode);
  if (isNull === FALSE) return divide(value);
  return nullWhen(
    isNull,
    divide(named(builder, "divisor", select(builder, isNull, integerConstant(1), value))),
  );
}

export function rescaleInline(
  builder: CodeBuilder,
  operand: Operand,
  from: number,
  to: number,
  rounding: Rounding = "halfUp",
): Operand {
  if (to >= from) return scaleUp(builder, operand, to - from);
  const unit = powerOfTen(from - to);
  switch (rounding) {
    case "halfUp":
      return quotientHalfUp(builder, operand, integerConstant(unit));
    case "halfEven":
      return quotientHalfEven(builder, operand, unit);
    case "down":
      return quotient(builder, operand, integerConstant(unit));
    case "floor":
      return floorQuotient(builder, operand, unit);
    case "ceiling":
      return floorQuotient(builder, plusConstant(builder, operand, unit - 1n), unit);
  }
}

/** By an even unit. A tie goes up only from an odd quotient. */
function quotientHalfEven(builder: CodeBuilder, operand: Operand, unit: bigint): Operand {
  const value = named(builder, "value", operand);
  const parity = combineBits("and", floorQuotient(builder, value, unit), integerConstant(1));
  return floorQuotient(builder, add(builder, value, plusConstant(builder, parity, unit / 2n - 1n)), unit);
}
