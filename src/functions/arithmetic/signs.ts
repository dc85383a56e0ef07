/** The operators that change a number's sign, or keep it. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, type Code, term } from "../../../codegen/code.js";
import { AS_FLOAT, named, type Operand, present } from "../../../codegen/operand.js";
import { internalError, QueryError } from "../../../runtime/errors.js";
import {
  absolute,
  fitsPrecision,
  FLOAT_DIGITS,
  formatDecimal,
  roundToFloatDigits,
} from "../../../runtime/scalars/numbers/decimal.js";
import type { NonNullValue } from "../../../runtime/values.js";
import { type CallSite, type Implementation, scalar } from "../../expressions/declaration.js";
import {
  ANY_DAY_TIME_INTERVAL,
  ANY_YEAR_MONTH_INTERVAL,
  NUMERIC,
  oneOf,
} from "../../expressions/parameters.js";
import { rangeOfType } from "../../expressions/representation.js";
import { CALENDAR_INTERVAL, DecimalType } from "../../types/data-type.js";
import { isFloating, isTemporal, typeSql } from "../../types/type-traits.js";
import { modeOf } from "../casts/cast.js";
import { type ExactNumber, fitter } from "../casts/overflow.js";
import { bindDatetimeArithmetic } from "../datetime/arithmetic.js";
import { integerOverflow } from "./binary.js";
import { fitInline, inlineWithin } from "./inline.js";
import * as integers from "../../../codegen/integers.js";

interface SignChange {
  readonly name: "negative" | "abs";
  exact(value: bigint): bigint;
  exactInline(builder: CodeBuilder, operand: Operand): Operand;
  floating(value: number): number;
  floatingInline(value: Code): Code;
}

function bindSignChange(change: SignChange, call: CallSite): Implementation {
  const [type] = call.types;
  if (isTemporal(type)) {
    const implementation = bindDatetimeArithmetic(change.name, call);
    if (implementation === undefined) {
      throw internalError(`No \`${change.name}\` for ${type.simpleString()}.`);
    }
    return implementation;
  }
  if (isFloating(type)) {
    return {
      returns: type,
      evaluate: change.floating,
      generate: ({ operands }) => present(change.floatingInline(operands[0].value), AS_FLOAT),
    };
  }
  const mode = modeOf(call.settings);
  const fit = fitter(type, mode);
  if (type.kind === "decimal" && type.precision > FLOAT_DIGITS) return bindWideDecimal(change, type);
  return {
    returns: type,
    nullable: false,
    evaluate: (value: ExactNumber) =>
      fit(change.exact(BigInt(value)), () => integerOverflow(`${change.name}(${value})`, type)),
    generate: (site) => fitInline(site, change.exactInline(site.builder, site.operands[0]), type, mode),
  };
}

/** Spark rounds a decimal when it changes its sign. */
function bindWideDecimal(change: SignChange, type: DecimalType): Implementation {
  return {
    returns: type,
    nullable: false,
    evaluate(value: bigint) {
      const changed = change.exact(value);
      const rounded = changed === value ? value : roundToFloatDigits(changed);
      if (fitsPrecision(rounded, type.precision)) return rounded;
      throw new QueryError(
        "NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION",
        `${change.name}(${formatDecimal(value, type.scale)}), rounded to ${FLOAT_DIGITS} digits, does not fit ${typeSql(type)}.`,
      );
    },
    generate: (site) => {
      const unrounded = rangeOfType(new DecimalType(FLOAT_DIGITS, 0));
      const value = named(site.builder, "value", site.operands[0]);
      return inlineWithin(site, value, unrounded, (usual) => change.exactInline(site.builder, usual));
    },
  };
}

const NEGATION: SignChange = {
  name: "negative",
  exact: (value) => -value,
  exactInline: integers.negate,
  floating: (value) => -value,
  floatingInline: (value) => term`- ${value}`,
};

const MAGNITUDE: SignChange = {
  name: "abs",
  exact: absolute,
  exactInline: integers.absolute,
  floating: Math.abs,
  floatingInline: (value) => code`Math.abs(${value})`,
};

const ORDERED_QUANTITY = oneOf(NUMERIC, ANY_DAY_TIME_INTERVAL, ANY_YEAR_MONTH_INTERVAL);
const QUANTITY = oneOf(ORDERED_QUANTITY, CALENDAR_INTERVAL);

export const negative = scalar({
  name: "negative",
  doc: "The number or interval with the opposite sign.",
  examples: [["negative(2.5)", "-2.5"]],
  parameters: { value: QUANTITY },
  bind: (call) => bindSignChange(NEGATION, call),
});

/** `-x`, which differs from `negative(x)` only in the name of its column. */
export const unaryMinus = scalar({
  ...negative,
  name: "unary-",
  internal: true,
  examples: [],
  format: ([value]) => `(- ${value})`,
});

export const positive = scalar({
  name: "positive",
  doc: "The number or interval, unchanged.",
  examples: [["positive(-2.5)", "-2.5"]],
  parameters: { value: QUANTITY },
  format: ([value]) => `(+ ${value})`,
  bind: ({ types }) => ({
    returns: types[0],
    evaluate: (value: NonNullValue) => value,
    generate: ({ operands }) => operands[0],
  }),
});

export const abs = scalar({
  name: "abs",
  doc: "The number or interval without its sign.",
  examples: [["abs(-2.5)", "2.5"]],
  parameters: { value: ORDERED_QUANTITY },
  bind: (call) => bindSignChange(MAGNITUDE, call),
});
