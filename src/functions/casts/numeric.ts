/** Casts among the numeric types and BOOLEAN. */
import { allOf, code, FALSE, not, term } from "../../../codegen/code.js";
import {
  fromNumber,
  fromWholeDouble,
  isNumber,
  isZero,
  nearestDouble,
  wrap,
} from "../../../codegen/integers.js";
import { AS_BOOLEAN, AS_FLOAT, named, present } from "../../../codegen/operand.js";
import { clamp, INT32_RANGE, SAFE_RANGE } from "../../../codegen/range.js";
import { decimalToFloat, saturateToLong } from "../../../runtime/scalars/numbers/binary-float.js";
import {
  decimalToDouble,
  formatDecimal,
  MAX_EXACT_POWER,
  powerOfTen,
  rescale,
} from "../../../runtime/scalars/numbers/decimal.js";
import { formatDouble } from "../../../runtime/scalars/numbers/float-text.js";
import { decimalRounder } from "../../../runtime/scalars/numbers/round-float.js";
import { INT_MAX, INT_MIN, type Value } from "../../../runtime/values.js";
import type { Implementation } from "../../expressions/declaration.js";
import type { CastMode } from "../../expressions/recipe.js";
import { rangeOfType } from "../../expressions/representation.js";
import { BYTE, type DataType, type DecimalType, type TypeIn } from "../../types/data-type.js";
import { bitWidthOf, isFloating, type NumericType } from "../../types/type-traits.js";
import {
  fitInline,
  inlineWhen,
  inlineWithin,
  nullWhen,
  rejectWhen,
  rescaleInline,
  toFloating,
} from "../arithmetic/inline.js";
import { scaleOf } from "../coercion/decimal-types.js";
import { castOverflow, type ExactNumber, fitter, reject } from "./overflow.js";

/** An implementation, less its type and nullability. */
export interface Conversion extends Pick<Implementation, "generate" | "onBytes" | "mayDecline"> {
  readonly evaluate: (value: never) => Value;
}

type NumberOrBoolean = NumericType | TypeIn<"boolean">;

export function numericConversion(from: NumberOrBoolean, to: NumberOrBoolean, mode: CastMode): Conversion {
  if (from.kind === "boolean") return fromBoolean(numericConversion(BYTE, to, mode));
  if (to.kind === "boolean") return toBoolean(from);
  if (!isFloating(from)) return isFloating(to) ? exactToFloating(from, to) : exactToExact(from, to, mode);
  if (isFloating(to)) return betweenFloating(to);
  if (to.kind === "decimal") return floatingToDecimal(from, to, mode);
  return to.kind === "long" ? floatingToLong(from, to, mode) : floatingToSmallInteger(from, to, mode);
}

function fromBoolean({ evaluate, generate }: Conversion): Conversion {
  return {
    evaluate: (value: boolean) => evaluate(Number(value) as never),
    generate: (site) =>
      generate?.({
        ...site,
        operands: [fromNumber(term`+${site.operands[0].value}`, { min: 0n, max: 1n })],
        failWhen: (condition) => site.failWhen(condition, site.operands),
      }),
  };
}

function toBoolean(from: DataType): Conversion {
  return {
    evaluate: (value: ExactNumber) => Number(value) !== 0,
    generate: ({ operands: [operand] }) =>
      present(isFloating(from) ? term`${operand.value} !== 0` : not(isZero(operand)), AS_BOOLEAN),
  };
}

function exactToExact(from: DataType, to: DataType, mode: CastMode): Conversion {
  const [fromScale, toScale] = [scaleOf(from), scaleOf(to)];
  const rounding = to.kind === "decimal" ? "halfUp" : "down";
  const fit = fitter(to, mode);
  return {
    evaluate: (value: ExactNumber) =>
      fit(rescale(BigInt(value), fromScale, toScale, rounding), () =>
        castOverflow(formatDecimal(BigInt(value), fromScale), from, to),
      ),
    generate: (site) =>
      fitInline(site, rescaleInline(site.builder, site.operands[0], fromScale, toScale, rounding), to, mode),
  };
}

function exactToFloating(from: DataType, to: DataType): Conversion {
  const scale = scaleOf(from);
  const convert = to.kind === "float" ? decimalToFloat : decimalToDouble;
  return {
    evaluate: (value: ExactNumber) => convert(BigInt(value), scale),
    generate: (site) => {
      const [operand] = site.operands;
      if (scale === 0 && to.kind === "double") return present(nearestDouble(operand), AS_FLOAT);
      // One operation on exact doubles rounds once, and so correctly.
      if (scale > (to.kind === "float" ? 0 : MAX_EXACT_POWER)) return undefined;
      const value = isNumber(operand) ? operand : named(site.builder, "value", operand);
      return inlineWithin(site, value, SAFE_RANGE, (safe) =>
        toFloating(
          scale === 0 ? nearestDouble(safe) : term`${nearestDouble(safe)} / ${Number(powerOfTen(scale))}`,
          to,
        ),
      );
    },
  };
}

function betweenFloating(to: DataType): Conversion {
  if (to.kind === "double") {
    return { evaluate: (value: number) => value, generate: ({ operands }) => operands[0] };
  }
  return {
    evaluate: Math.fround,
    generate: ({ operands }) => present(code`Math.fround(${operands[0].value})`, AS_FLOAT),
  };
}

function floatingToDecimal(from: DataType, to: DecimalType, mode: CastMode): Conversion {
  const toUnscaled = decimalRounder(to.scale);
  const fit = fitter(to, mode);
  return {
    evaluate: (value: number) => {
      if (!Number.isFinite(value)) return null;
      return fit(toUnscaled(value), () => castOverflow(formatDouble(value), from, to));
    },
    generate: (site) => {
      if (to.scale > MAX_EXACT_POWER) return undefined;
      const scaled = code`${site.operands[0].value} * ${Number(powerOfTen(to.scale))}`;
      const nearest = site.builder.constant("nearest", code`runtime.clearlyNearest(${scaled})`);
      const bounds = clamp(rangeOfType(to), SAFE_RANGE);
      return inlineWhen(site, term`Math.abs(${nearest}) <= ${Number(bounds.max)}`, () =>
        fromNumber(nearest, bounds),
      );
    },
  };
}

function floatingToLong(from: DataType, to: DataType, mode: CastMode): Conversion {
  return {
    // Spark compares as doubles, among which the largest BIGINT is 2^63.
    evaluate: (value: number) =>
      mode === "legacy" || Math.abs(value) <= 2 ** 63
        ? saturateToLong(value)
        : reject(mode, () => castOverflow(formatDouble(value), from, to)),
    generate: (site) => {
      const value = site.builder.reusable("value", site.operands[0].value);
      const overflows = mode === "legacy" ? FALSE : not(term`Math.abs(${value}) <= ${2 ** 63}`);
      return nullWhen(
        rejectWhen(site, overflows, mode),
        fromWholeDouble(site.builder, code`Math.trunc(${value})`),
      );
    },
  };
}

function floatingToSmallInteger(from: DataType, to: DataType, mode: CastMode): Conversion {
  const bounds = rangeOfType(to);
  if (mode === "legacy") {
    // Java stops at the ends of INT, and then keeps the low bits.
    const unused = 32 - bitWidthOf(to);
    return {
      evaluate: (value: number) => (Math.max(INT_MIN, Math.min(INT_MAX, value)) << unused) >> unused,
      generate: ({ operands: [{ value }] }) =>
        wrap(
          fromNumber(code`Math.max(${INT_MIN}, Math.min(${INT_MAX}, ${value}))`, INT32_RANGE),
          bitWidthOf(to),
        ),
    };
  }
  const [below, above] = [Number(bounds.min) - 1, Number(bounds.max) + 1];
  return {
    evaluate: (value: number) =>
      value > below && value < above
        ? value | 0
        : reject(mode, () => castOverflow(formatDouble(value), from, to)),
    generate: (site) => {
      const value = site.builder.reusable("value", site.operands[0].value);
      const fits = allOf([term`${value} > ${below}`, term`${value} < ${above}`]);
      return nullWhen(rejectWhen(site, not(fits), mode), fromNumber(value, bounds));
    },
  };
}
