import { QueryError } from "../../../runtime/errors.js";
import { rankedSlice } from "../../../runtime/kernels/lists/list-results.js";
import type { ListSlice } from "../../../runtime/kernels/lists/list-slice.js";
import {
  addFrequency,
  addValue,
  Distribution,
  emptySample,
  isEmptySample,
  mergeSamples,
  type Ranked,
  rankedSample,
  type Sample,
} from "../../../runtime/kernels/statistics/distribution.js";
import type { Value } from "../../../runtime/values.js";
import {
  aggregate,
  type AggregateDeclaration,
  type Aggregator,
  type CallSite,
} from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import {
  ANY_DAY_TIME_INTERVAL,
  ANY_YEAR_MONTH_INTERVAL,
  INTEGRAL,
  NUMERIC,
  oneOf,
  optional,
} from "../../expressions/parameters.js";
import {
  type DataType,
  DAY_TIME_INTERVAL,
  DOUBLE,
  LONG,
  YEAR_MONTH_INTERVAL,
} from "../../types/data-type.js";
import { fromDoubleTo, toDoubleFrom } from "./as-doubles.js";
import { FRACTION_OR_FRACTIONS, type PercentileRequest, readFractions } from "./fractions.js";
import { requireOrderingCount } from "./within-group.js";

const QUANTITY = oneOf(NUMERIC, ANY_YEAR_MONTH_INTERVAL, ANY_DAY_TIME_INTERVAL);
const FROM_DELAYS = "FROM VALUES (10), (20), (40), (80) AS t(delay)";

type Method = "continuous" | "discrete";

function percentileTypeOf({ kind }: DataType): DataType {
  if (kind === "year_month_interval") return YEAR_MONTH_INTERVAL;
  return kind === "day_time_interval" ? DAY_TIME_INTERVAL : DOUBLE;
}

/** An aggregator, all but its `update`, for the values of the argument at `ordinal`. */
function exactPercentiles(
  { types, ordering }: CallSite,
  ordinal: number,
  request: PercentileRequest,
  method: Method,
): Omit<Aggregator<Sample>, "update"> {
  const type = types[ordinal];
  const scale = type.kind === "decimal" ? type.scale : 0;
  const resultOf = (ranked: Ranked): Value => {
    const distribution = new Distribution(ranked, ordering.at(0)?.ascending ?? true);
    return request.shape(request.fractions.map((fraction) => distribution[method](fraction)));
  };
  return {
    returns: request.returns,
    nullable: true,
    gathering: {
      keeps: "sample",
      listed: [ordinal],
      finish: (values: ListSlice, counts: ListSlice) =>
        values.length === 0 ? null : resultOf(rankedSlice(values, counts, scale)),
    },
    initial: emptySample,
    merge: mergeSamples,
    result: (sample) => (isEmptySample(sample) ? null : resultOf(rankedSample(sample))),
  };
}

export const percentile = aggregate({
  name: "percentile",
  doc: "The exact percentile at a fraction from 0 to 1, or at each of an array of them, interpolated between values. A row counts `frequency` times.",
  examples: [[`percentile(delay, array(0.25, 0.5)) ${FROM_DELAYS}`, "[17.5,30.0]"]],
  parameters: {
    value: QUANTITY,
    percentage: FRACTION_OR_FRACTIONS,
    frequency: optional(INTEGRAL, new Literal(1n, LONG)),
  },
  bind(call): Aggregator<Sample> {
    const [type] = call.types;
    const toDouble = toDoubleFrom(type);
    const percentiles = exactPercentiles(
      call,
      0,
      readFractions(call, 1, percentileTypeOf(type)),
      "continuous",
    );
    return {
      ...percentiles,
      gathering: Number(call.constant(2)) === 1 ? percentiles.gathering : undefined,
      update(sample, value: number | bigint, _fractions: unknown, frequency: number | bigint) {
        const times = Number(frequency);
        if (times === 1) return addValue(sample, toDouble(value));
        if (times >= 0) return times === 0 ? sample : addFrequency(sample, toDouble(value), times);
        throw new QueryError(
          "NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION",
          `A value cannot occur ${frequency} times.`,
        );
      },
    };
  },
});

export const median = aggregate({
  name: "median",
  doc: "The middle value, or the mean of the two middle values.",
  examples: [[`median(delay) ${FROM_DELAYS}`, "30.0"]],
  parameters: { value: QUANTITY },
  bind(call): Aggregator<Sample> {
    const [type] = call.types;
    const returns = percentileTypeOf(type);
    const toDouble = toDoubleFrom(type);
    const convert = fromDoubleTo(returns);
    return {
      ...exactPercentiles(
        call,
        0,
        { fractions: [0.5], returns, shape: ([middle]) => convert(middle) },
        "continuous",
      ),
      needsWholePartition: true,
      update: (sample, value: number | bigint) => addValue(sample, toDouble(value)),
    };
  },
});

const ORDERED_SIGNATURE: Pick<AggregateDeclaration, "parameters" | "withinGroup" | "orderingKey"> = {
  parameters: { percentage: FRACTION_OR_FRACTIONS },
  withinGroup: "required",
  orderingKey: QUANTITY,
};

function bindOrdered(call: CallSite, method: Method): Aggregator<Sample> {
  requireOrderingCount(call, 1);
  const [, type] = call.types;
  const toDouble = toDoubleFrom(type);
  return {
    ...exactPercentiles(call, 1, readFractions(call, 0, percentileTypeOf(type)), method),
    needsWholePartition: true,
    update: (sample, _fractions: unknown, value: number | bigint) => addValue(sample, toDouble(value)),
  };
}

export const percentileCont = aggregate({
  ...ORDERED_SIGNATURE,
  name: "percentile_cont",
  doc: "The point at a fraction of the way through the values of WITHIN GROUP, interpolated between them.",
  examples: [[`percentile_cont(0.25) WITHIN GROUP (ORDER BY delay DESC) ${FROM_DELAYS}`, "50.0"]],
  bind: (call) => bindOrdered(call, "continuous"),
});

export const percentileDisc = aggregate({
  ...ORDERED_SIGNATURE,
  name: "percentile_disc",
  doc: "The first of the values of WITHIN GROUP at which their cumulative share reaches a fraction.",
  examples: [[`percentile_disc(0.6) WITHIN GROUP (ORDER BY delay) ${FROM_DELAYS}`, "40.0"]],
  bind: (call) => bindOrdered(call, "discrete"),
});
