import { QueryError } from "../../../runtime/errors.js";
import { divideHalfUp } from "../../../runtime/scalars/numbers/decimal.js";
import type { Value } from "../../../runtime/values.js";
import {
  type DataType,
  DecimalType,
  DOUBLE,
  LONG,
  MAX_DECIMAL_PRECISION,
  valueKindOf,
} from "../../types/data-type.js";
import { DAY_TIME_INTERVAL, YEAR_MONTH_INTERVAL } from "../../types/data-type.js";
import { isAnsiInterval, isFloating, isIntegral, typeSql } from "../../types/type-traits.js";
import { castTo } from "../casts/cast.js";
import {
  aggregate,
  type Aggregator,
  type CallSite,
  type InlineFold,
  type Signature,
} from "../../expressions/declaration.js";
import {
  ANY_DAY_TIME_INTERVAL,
  ANY_YEAR_MONTH_INTERVAL,
  NUMERIC,
  oneOf,
} from "../../expressions/parameters.js";
import { rangeOfType } from "../../expressions/representation.js";

/**
 * A running total: of integers, an unbounded bigint. Overflow is judged once, on the final total, so
 * the outcome does not depend on the order in which threads meet the rows.
 */
interface Total {
  sum: number | bigint;
  count: number;
}

type OnOverflow = "fail" | "null" | "wrap";

const SUMMAND: Pick<Signature, "parameters" | "coerce"> = {
  parameters: { value: oneOf(NUMERIC, ANY_YEAR_MONTH_INTERVAL, ANY_DAY_TIME_INTERVAL) },
  coerce: ([value], settings) => [
    value.dataType.kind === "timestamp" ? castTo(value, DOUBLE, settings) : value,
  ],
};

function totalling(
  input: DataType,
  returns: DataType,
  inline: InlineFold,
  finish: (total: Total) => Value,
): Aggregator<Total> {
  const add = (total: Total, value: number | bigint, count: number): Total => {
    total.sum = typeof total.sum === "number" ? total.sum + Number(value) : total.sum + BigInt(value);
    total.count += count;
    return total;
  };
  return {
    returns,
    nullable: true,
    inline,
    initial: () => ({ sum: isFloating(input) ? 0 : 0n, count: 0 }),
    update: (total, value: number | bigint) => add(total, value, 1),
    merge: (total, later) => add(total, later.sum, later.count),
    result: (total) => (total.count === 0 ? null : finish(total)),
  };
}

function fitted(value: bigint, type: DataType, onOverflow: OnOverflow, errorClass: string): Value {
  const { min, max } = rangeOfType(type);
  if (value >= min && value <= max) return valueKindOf(type) === "int" ? Number(value) : value;
  if (onOverflow === "null") return null;
  if (onOverflow === "wrap") return BigInt.asIntN(64, value);
  throw new QueryError(
    errorClass,
    `The total does not fit in ${typeSql(type)}. try_sum and try_avg give NULL for it.`,
  );
}

function overflowHandling(type: DataType, { settings }: CallSite, isTry: boolean): OnOverflow {
  if (isTry) return "null";
  if (settings.ansi || isAnsiInterval(type)) return "fail";
  return type.kind === "decimal" ? "null" : "wrap";
}

function sumTypeOf(input: DataType): DataType {
  if (input.kind === "decimal") {
    return new DecimalType(Math.min(MAX_DECIMAL_PRECISION, input.precision + 10), input.scale);
  }
  if (isAnsiInterval(input)) return input;
  return isIntegral(input) ? LONG : DOUBLE;
}

function bindSum(call: CallSite, isTry: boolean): Aggregator<Total> {
  const [input] = call.types;
  const returns = sumTypeOf(input);
  const onOverflow = overflowHandling(input, call, isTry);
  const errorClass = isAnsiInterval(input)
    ? "INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION"
    : "ARITHMETIC_OVERFLOW";
  return totalling(input, returns, "sum", ({ sum }) =>
    typeof sum === "number" ? sum : fitted(sum, returns, onOverflow, errorClass),
  );
}

function bindAverage(call: CallSite, isTry: boolean): Aggregator<Total> {
  const [input] = call.types;
  const onOverflow = overflowHandling(input, call, isTry);
  if (input.kind !== "decimal" && !isAnsiInterval(input)) {
    return totalling(input, DOUBLE, "average", ({ sum, count }) => Number(sum) / count);
  }
  const returns = averageTypeOf(input);
  const extraDigits =
    input.kind === "decimal" && returns.kind === "decimal" ? returns.scale - input.scale : 0;
  const sumType = sumTypeOf(input);
  const sumErrorClass = isAnsiInterval(input)
    ? "INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION"
    : "ARITHMETIC_OVERFLOW";
  return totalling(input, returns, "average", ({ sum, count }) => {
    if (fitted(BigInt(sum), sumType, onOverflow, sumErrorClass) === null) return null;
    const mean = divideHalfUp(BigInt(sum) * 10n ** BigInt(extraDigits), BigInt(count));
    return fitted(mean, returns, onOverflow, "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION");
  });
}

function averageTypeOf(input: DataType): DataType {
  if (input.kind !== "decimal") {
    return input.kind === "year_month_interval" ? YEAR_MONTH_INTERVAL : DAY_TIME_INTERVAL;
  }
  const widened = (digits: number): number => Math.min(MAX_DECIMAL_PRECISION, digits + 4);
  return new DecimalType(widened(input.precision), widened(input.scale));
}

export const sum = aggregate({
  name: "sum",
  doc: "The total of the values that are not NULL.",
  examples: [["sum(x) FROM VALUES (1.25), (NULL), (2.50) AS t(x)", "3.75"]],
  ...SUMMAND,
  bind: (call) => bindSum(call, false),
});

export const trySum = aggregate({
  name: "try_sum",
  doc: "Like `sum`, but NULL on overflow.",
  examples: [["try_sum(x) FROM VALUES (9223372036854775807), (5) AS t(x)", "NULL"]],
  ...SUMMAND,
  bind: (call) => bindSum(call, true),
});

export const avg = aggregate({
  name: "avg",
  aliases: ["mean"],
  doc: "The mean of the values that are not NULL.",
  examples: [["avg(x) FROM VALUES (1), (NULL), (4) AS t(x)", "2.5"]],
  ...SUMMAND,
  bind: (call) => bindAverage(call, false),
});

export const tryAvg = aggregate({
  name: "try_avg",
  doc: "Like `avg`, but NULL on overflow.",
  examples: [["try_avg(x) FROM VALUES (1), (4) AS t(x)", "2.5"]],
  ...SUMMAND,
  bind: (call) => bindAverage(call, true),
});
