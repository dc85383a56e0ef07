import { includes, type Range, rangeOver } from "../../../codegen/range.js";
import { QueryError } from "../../../runtime/errors.js";
import { divideHalfUp, powerOfTen } from "../../../runtime/scalars/numbers/decimal.js";
import {
  isAveragedAsDoubles,
  MEAN_EXTRA_DIGITS,
  meanAsDoubles,
} from "../../../runtime/scalars/numbers/decimal-mean.js";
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

/** A running total: of integers, an unbounded bigint. */
interface Total {
  sum: number | bigint;
  count: number;
  /** The least and the greatest that the sum has been, where an overflow on the way counts. */
  passed?: Range;
}

type OnOverflow = "fail" | "null" | "wrap";

/** What becomes of a value that does not fit the type. */
interface Bound {
  readonly type: DataType;
  readonly onOverflow: OnOverflow;
  readonly errorClass: string;
}

const AT_START: Range = { min: 0n, max: 0n };
const SUM_EXTRA_DIGITS = 10;
const OUT_OF_RANGE = "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION";

const SUMMAND: Pick<Signature, "parameters" | "coerce"> = {
  parameters: { value: oneOf(NUMERIC, ANY_YEAR_MONTH_INTERVAL, ANY_DAY_TIME_INTERVAL) },
  coerce: ([value], settings) => [
    value.dataType.kind === "timestamp" ? castTo(value, DOUBLE, settings) : value,
  ],
};

function add(total: Total, value: number | bigint, count: number): Total {
  total.sum = typeof total.sum === "number" ? total.sum + Number(value) : total.sum + BigInt(value);
  total.count += count;
  return total;
}

function totalling(
  input: DataType,
  returns: DataType,
  inline: InlineFold,
  finish: (total: Total) => Value,
): Aggregator<Total> {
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

/** The same aggregator, but a total that has once left the bound has overflowed, even if it comes back. */
function boundedOnTheWay(aggregator: Aggregator<Total>, bound: Bound): Aggregator<Total> {
  const follow = (total: Total, { min, max }: Range): Total => {
    const [sum, passed] = [BigInt(total.sum), total.passed ?? AT_START];
    total.passed = rangeOver([passed.min, passed.max, sum + min, sum + max]);
    return total;
  };
  return {
    ...aggregator,
    totalLimit: { range: rangeOfType(bound.type), givesNull: bound.onOverflow === "null" },
    update: (total, value: number | bigint) => follow(add(total, value, 1), AT_START),
    merge: (total, later) => add(follow(total, later.passed ?? AT_START), later.sum, later.count),
    result(total) {
      const { min, max } = total.passed ?? AT_START;
      return fitted(min, bound) === null || fitted(max, bound) === null ? null : aggregator.result(total);
    },
  };
}

/**
 * Spark checks each addition of integers and intervals. A sum of decimals is checked when it is stored, which
 * is after each row only in a table of groups. Narrower inputs would need billions of rows to overflow.
 */
function checkedAsInSpark(
  input: DataType,
  aggregator: Aggregator<Total>,
  bound: Bound,
  overWindow: Aggregator<Total>,
): Aggregator<Total> {
  if (input.kind === "decimal") {
    const canOverflow = input.precision + SUM_EXTRA_DIGITS > MAX_DECIMAL_PRECISION;
    const inGroups = canOverflow ? boundedOnTheWay(aggregator, bound) : aggregator;
    return { ...aggregator, inGroups, overWindow };
  }
  const canOverflow = (input.kind === "long" || isAnsiInterval(input)) && bound.onOverflow !== "wrap";
  return canOverflow ? boundedOnTheWay(aggregator, bound) : aggregator;
}

function fitted(value: bigint, { type, onOverflow, errorClass }: Bound): Value {
  if (includes(rangeOfType(type), value)) return valueKindOf(type) === "int" ? Number(value) : value;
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
    return new DecimalType(Math.min(MAX_DECIMAL_PRECISION, input.precision + SUM_EXTRA_DIGITS), input.scale);
  }
  if (isAnsiInterval(input)) return input;
  return isIntegral(input) ? LONG : DOUBLE;
}

function boundOfSum(call: CallSite, isTry: boolean): Bound {
  const [input] = call.types;
  return {
    type: sumTypeOf(input),
    onOverflow: overflowHandling(input, call, isTry),
    errorClass: isAnsiInterval(input)
      ? "INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION"
      : "ARITHMETIC_OVERFLOW",
  };
}

function bindSum(call: CallSite, isTry: boolean): Aggregator<Total> {
  const [input] = call.types;
  const bound = boundOfSum(call, isTry);
  const summing = (each: Bound): Aggregator<Total> =>
    totalling(input, each.type, "sum", ({ sum }) => (typeof sum === "number" ? sum : fitted(sum, each)));
  return checkedAsInSpark(input, summing(bound), bound, summing({ ...bound, errorClass: OUT_OF_RANGE }));
}

function bindAverage(call: CallSite, isTry: boolean): Aggregator<Total> {
  const [input] = call.types;
  if (input.kind !== "decimal" && !isAnsiInterval(input)) {
    return totalling(input, DOUBLE, "average", ({ sum, count }) => Number(sum) / count);
  }
  const returns = averageTypeOf(input);
  const averaging = (finish: (total: Total) => Value): Aggregator<Total> =>
    totalling(input, returns, "average", finish);
  if (input.kind === "decimal" && isAveragedAsDoubles(input.precision)) {
    return averaging(({ sum, count }) => BigInt(meanAsDoubles(Number(sum), count, input.scale)));
  }

  const bound = boundOfSum(call, isTry);
  const factor =
    input.kind === "decimal" && returns.kind === "decimal" ? powerOfTen(returns.scale - input.scale) : 1n;
  const meanBound = { ...bound, type: returns, errorClass: OUT_OF_RANGE };
  const mean = ({ sum, count }: Total): Value =>
    fitted(divideHalfUp(BigInt(sum) * factor, BigInt(count)), meanBound);
  const checked = averaging((total) => (fitted(BigInt(total.sum), bound) === null ? null : mean(total)));
  return checkedAsInSpark(input, checked, bound, averaging(mean));
}

function averageTypeOf(input: DataType): DataType {
  if (input.kind !== "decimal") {
    return input.kind === "year_month_interval" ? YEAR_MONTH_INTERVAL : DAY_TIME_INTERVAL;
  }
  const widened = (digits: number): number => Math.min(MAX_DECIMAL_PRECISION, digits + MEAN_EXTRA_DIGITS);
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
