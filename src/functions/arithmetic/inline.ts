/** What inline arithmetic, casts and rounding share: scaling, zero divisors and overflow, guided by ranges. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { anyOf, choose, type Code, code, FALSE, term } from "../../../codegen/code.js";
import {
  add,
  integerConstant,
  isOutside,
  isZero,
  narrowTo,
  quotient,
  rangeOf,
  scaleUp,
  subtract,
  wrap,
} from "../../../codegen/integers.js";
import { asInteger, convert, named, type Operand, present } from "../../../codegen/operand.js";
import { magnitude, type Range, union, within } from "../../../codegen/range.js";
import { powerOfTen } from "../../../runtime/scalars/numbers/decimal.js";
import type { DataType } from "../../types/data-type.js";
import { bitWidthOf } from "../../types/type-traits.js";
import type { InlineSite } from "../../expressions/declaration.js";
import type { CastMode } from "../../expressions/recipe.js";
import { rangeOfType } from "../../expressions/representation.js";

/** Where `condition` holds there is no result: ANSI mode raises the error, and the others give NULL. */
export function rejectWhen(site: InlineSite, condition: Code, mode: CastMode): Code {
  if (mode !== "ansi") return condition;
  site.failWhen(condition, site.operands);
  return FALSE;
}

export function nullWhen(condition: Code, operand: Operand): Operand {
  return { ...operand, isNull: anyOf([condition, operand.isNull]) };
}

/** Brings an exact result into an integral or decimal type. Only an integral one wraps in legacy mode. */
export function fitInline(site: InlineSite, exact: Operand, type: DataType, mode: CastMode): Operand {
  const bounds = rangeOfType(type);
  if (within(rangeOf(exact), bounds)) return exact;
  if (mode === "legacy" && type.kind !== "decimal") return wrap(exact, bitWidthOf(type));
  const result = named(site.builder, "exact", exact);
  return nullWhen(rejectWhen(site, isOutside(result, bounds), mode), narrowTo(result, bounds));
}

export function negate(operand: Operand): Operand {
  return subtract(integerConstant(0n), operand);
}

/** One of two integers by the sign of a named operand, without a test where its range settles the sign. */
export function bySign(
  builder: CodeBuilder,
  sign: Operand,
  ifNegative: Operand,
  otherwise: Operand,
): Operand {
  const { kind, min, max } = rangeOf(sign);
  if (min >= 0n) return otherwise;
  if (max < 0n) return ifNegative;
  const isNegative = term`${sign.value} < ${kind === "number" ? 0 : 0n}`;
  return select(builder, isNegative, ifNegative, otherwise);
}

function select(builder: CodeBuilder, condition: Code, ifTrue: Operand, ifFalse: Operand): Operand {
  const representation = asInteger(union([rangeOf(ifTrue), rangeOf(ifFalse)]));
  const [first, second] = [ifTrue, ifFalse].map((operand) => convert(builder, operand, representation));
  return present(choose(condition, first, second), representation);
}

export function absoluteInline(builder: CodeBuilder, operand: Operand): Operand {
  if (rangeOf(operand).min >= 0n) return operand;
  const range: Range = { min: 0n, max: magnitude(rangeOf(operand)) };
  if (rangeOf(operand).kind === "number") return present(code`Math.abs(${operand.value})`, asInteger(range));
  const value = named(builder, "value", operand);
  return narrowTo(bySign(builder, value, negate(value), value), range);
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
    divide(named(builder, "divisor", select(builder, isNull, integerConstant(1n), value))),
  );
}

/** The nearest quotient, a tie away from zero: moving the dividend out by half the divisor leaves truncation. */
export function quotientHalfUp(builder: CodeBuilder, dividend: Operand, divisor: Operand): Operand {
  const value = named(builder, "dividend", dividend);
  const { min, max } = rangeOf(divisor);
  const half =
    min === max
      ? integerConstant(magnitude({ min, max }) / 2n)
      : quotient(builder, absoluteInline(builder, divisor), integerConstant(2n));
  return quotient(builder, bySign(builder, value, subtract(value, half), add(value, half)), divisor);
}

type InlineRounding = "halfUp" | "down" | "floor" | "ceiling";

export function rescaleInline(
  builder: CodeBuilder,
  operand: Operand,
  from: number,
  to: number,
  rounding: InlineRounding = "halfUp",
): Operand {
  if (to >= from) return scaleUp(operand, to - from);
  const unit = powerOfTen(from - to);
  const divisor = integerConstant(unit);
  if (rounding === "halfUp") return quotientHalfUp(builder, operand, divisor);
  if (rounding === "down") return quotient(builder, operand, divisor);

  const value = named(builder, "value", operand);
  const almostUnit = integerConstant(unit - 1n);
  const moved =
    rounding === "floor"
      ? bySign(builder, value, subtract(value, almostUnit), value)
      : bySign(builder, value, value, add(value, almostUnit));
  return quotient(builder, moved, divisor);
}
