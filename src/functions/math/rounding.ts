/** round, bround, ceil and floor. */
import { code } from "../../../codegen/code.js";
import { fromWholeDouble, scaleUp } from "../../../codegen/integers.js";
import { QueryError } from "../../../runtime/errors.js";
import { saturateToLong } from "../../../runtime/scalars/numbers/binary-float.js";
import { formatDecimal, rescale, type Rounding } from "../../../runtime/scalars/numbers/decimal.js";
import { floatRounder } from "../../../runtime/scalars/numbers/round-float.js";
import { countsAsConstant } from "../../expressions/constants.js";
import {
  type CallSite,
  type Implementation,
  scalar,
  type ScalarDeclaration,
  type Signature,
} from "../../expressions/declaration.js";
import { EMPTY_ROW, type Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { ANY_DECIMAL, NUMERIC, oneOf, optional } from "../../expressions/parameters.js";
import {
  type DataType,
  type DecimalType,
  DOUBLE,
  INT,
  LONG,
  MAX_DECIMAL_PRECISION,
} from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { typeSql } from "../../types/type-traits.js";
import { integerOverflow } from "../arithmetic/binary.js";
import { fitInline, rescaleInline } from "../arithmetic/inline.js";
import { modeOf } from "../casts/cast.js";
import { type ExactNumber, fitter } from "../casts/overflow.js";
import { boundedDecimal, scaleOf, wholeDigitsOf } from "../coercion/decimal-types.js";
import { implicitCast } from "../coercion/implicit-cast.js";
import { capitalized, total } from "./declaring.js";

type Description = Pick<Signature, "name" | "aliases" | "doc" | "examples">;

/** Rounding can carry into one more whole digit. */
function roundedType(type: DecimalType, digits: number): DecimalType {
  const wholeDigits = wholeDigitsOf(type) + 1;
  if (digits < 0) return boundedDecimal(Math.max(wholeDigits, 1 - digits), 0);
  const scale = Math.min(type.scale, digits);
  return boundedDecimal(wholeDigits + scale, scale);
}

function bindRounding(call: CallSite, rounding: Rounding): Implementation {
  const [type] = call.types;
  const digits = (call.requireConstant(1) ?? 0) as number;
  if (type.kind === "float" || type.kind === "double") {
    return { ...total(floatRounder(type.kind, digits, rounding), true), returns: type };
  }
  const returns = type.kind === "decimal" ? roundedType(type, digits) : type;
  return { ...roundExact(call, returns, digits, rounding), nullable: true };
}

/** Only rounding to tens or more can overflow, and it fails in either ANSI mode. */
function roundingOverflow(call: string, type: DataType): QueryError {
  return new QueryError(
    "NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION",
    `${call} has too many digits for ${typeSql(type)}.`,
  );
}

function roundExact(call: CallSite, returns: DataType, digits: number, rounding: Rounding): Implementation {
  const scale = scaleOf(call.types[0]);
  // Any position beyond the widest decimal rounds as the first one beyond it does.
  const kept = Math.max(Math.min(digits, scale), -MAX_DECIMAL_PRECISION - 1);
  const mode = returns.kind === "decimal" ? "ansi" : modeOf(call.settings);
  const fit = fitter(returns, mode);
  const overflow = returns.kind === "decimal" ? roundingOverflow : integerOverflow;
  return {
    returns,
    nullable: false,
    evaluate: (value: ExactNumber) =>
      fit(rescale(rescale(BigInt(value), scale, kept, rounding), kept, scaleOf(returns)), () =>
        overflow(`${call.name}(${formatDecimal(BigInt(value), scale)}, ${digits})`, returns),
      ),
    generate: (site) => {
      const rounded = rescaleInline(site.builder, site.operands[0], scale, kept, rounding);
      return fitInline(site, scaleUp(site.builder, rounded, scaleOf(returns) - kept), returns, mode);
    },
  };
}

function toNearest(rounding: Rounding, description: Description): ScalarDeclaration {
  return scalar({
    ...description,
    parameters: { value: NUMERIC, scale: optional(INT, new Literal(0, INT)) },
    bind: (call) => bindRounding(call, rounding),
  });
}

/** With a scale, ceil and floor work on decimals only. */
function coerceForScale(
  args: readonly Expression[],
  settings: Settings,
  name: string,
): readonly Expression[] {
  if (args.length === 1) return args;
  const [value, scale] = args;
  if (scale.dataType.kind !== "int" || !countsAsConstant(scale) || scale.eval(EMPTY_ROW) === null) {
    throw new QueryError(
      "NON_FOLDABLE_ARGUMENT",
      `The scale of \`${name}\` must be a constant INT, not ${scale.sql()}.`,
    );
  }
  return [implicitCast(value, ANY_DECIMAL, settings) ?? value, scale];
}

function bindToWhole(call: CallSite, rounding: "ceiling" | "floor"): Implementation {
  const [type] = call.types;
  if (type.kind === "double") {
    const round = rounding === "floor" ? Math.floor : Math.ceil;
    const inline = rounding === "floor" ? code`Math.floor` : code`Math.ceil`;
    return {
      returns: LONG,
      nullable: true,
      evaluate: (value: number) => saturateToLong(round(value)),
      generate: ({ builder, operands }) => fromWholeDouble(builder, code`${inline}(${operands[0].value})`),
    };
  }
  return roundExact(
    call,
    type.kind === "decimal" && type.scale > 0 ? roundedType(type, 0) : type,
    0,
    rounding,
  );
}

function directed(rounding: "ceiling" | "floor", description: Description): ScalarDeclaration {
  return scalar({
    ...description,
    parameters: { value: oneOf(DOUBLE, ANY_DECIMAL, LONG), scale: optional(INT) },
    coerce: coerceForScale,
    format: (args, name) => capitalized(args.length === 1 ? description.name : "")(args, name),
    bind: (call) => (call.types.length === 1 ? bindToWhole(call, rounding) : bindRounding(call, rounding)),
  });
}

export const round = toNearest("halfUp", {
  name: "round",
  doc: "The number rounded to `scale` digits after the point, or before it if negative; a tie goes away from zero.",
  examples: [["round(2.665, 2), round(1250, -2)", "2.67\t1300"]],
});

export const bround = toNearest("halfEven", {
  name: "bround",
  doc: "Like `round`, but a tie goes to the even neighbour.",
  examples: [["bround(2.665, 2), bround(1250, -2)", "2.66\t1200"]],
});

export const ceil = directed("ceiling", {
  name: "ceil",
  aliases: ["ceiling"],
  doc: "The number rounded up, to a whole number or to `scale` digits after the point.",
  examples: [["ceil(-2.7), ceil(2.71, 1)", "-2\t2.8"]],
});

export const floor = directed("floor", {
  name: "floor",
  doc: "The number rounded down, to a whole number or to `scale` digits after the point.",
  examples: [["floor(-2.2), floor(2.78, 1)", "-3\t2.7"]],
});
