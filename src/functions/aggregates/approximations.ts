/** Aggregates that trade exactness for a state of bounded size. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, type Code } from "../../../codegen/code.js";
import { asInteger, type Operand, present } from "../../../codegen/operand.js";
import { INT32_RANGE } from "../../../codegen/range.js";
import { QueryError } from "../../../runtime/errors.js";
import type { ListSlice } from "../../../runtime/kernels/lists/list-slice.js";
import {
  addToHistogram,
  emptyHistogram,
  type Histogram,
  mergeHistograms,
} from "../../../runtime/kernels/statistics/histogram.js";
import {
  addMark,
  estimateCardinality,
  markOf,
  mergeRegisters,
  precisionFor,
  type Registers,
} from "../../../runtime/kernels/statistics/hyperloglog.js";
import {
  addToSummary,
  approximateQuantiles,
  emptySummary,
  mergeSummaries,
  type QuantileSummary,
} from "../../../runtime/kernels/statistics/quantile-summary.js";
import { XxHash64 } from "../../../runtime/scalars/digests/xxhash64.js";
import { INT_MAX, type Value } from "../../../runtime/values.js";
import { aggregate, type Aggregator, type CallSite } from "../../expressions/declaration.js";
import type { Gathering } from "../../expressions/gathering.js";
import { Literal } from "../../expressions/literal.js";
import {
  ANY,
  ANY_DAY_TIME_INTERVAL,
  ANY_YEAR_MONTH_INTERVAL,
  INTEGRAL,
  NUMERIC,
  oneOf,
  optional,
} from "../../expressions/parameters.js";
import {
  ArrayType,
  type DataType,
  DATE,
  DOUBLE,
  INT,
  LONG,
  StructType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../types/data-type.js";
import { outOfRange, requireNonNullConstant } from "../collections/checks.js";
import { feederFor, presentFeederFor } from "../hashes/feeders.js";
import { feedInline } from "../hashes/hashing.js";
import { fromDoubleTo, toDoubleFrom } from "./as-doubles.js";
import { FRACTION_OR_FRACTIONS, readFractions } from "./fractions.js";

const POINT_ON_A_LINE = oneOf(
  NUMERIC,
  DATE,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  ANY_YEAR_MONTH_INTERVAL,
  ANY_DAY_TIME_INTERVAL,
);

const DEFAULT_RELATIVE_ERROR = 0.05;
const MIN_PRECISION = 4;
const MAX_PRECISION = 26;

function precisionOf(call: CallSite): number {
  const relativeError =
    call.types.length > 1 ? Number(requireNonNullConstant(call, 1)) : DEFAULT_RELATIVE_ERROR;
  const precision = precisionFor(relativeError);
  if (precision >= MIN_PRECISION && precision <= MAX_PRECISION) return precision;
  throw new QueryError(
    precision > MAX_PRECISION ? "LIMIT_EXCEEDED.MEMORY" : "FAILED_FUNCTION_CALL",
    `The relative error of \`${call.name}\` must be from 0.00014 to 0.39, not ${relativeError}.`,
  );
}

/** A group's registers follow from the distinct marks of its values, which for a small group take far less room. */
function gatherMarks(type: DataType, precision: number): Gathering {
  const hasher = new XxHash64();
  const digest = {
    dataType: INT,
    hasher,
    feed: presentFeederFor(type),
    mark: () => markOf(hasher, precision),
    generate(builder: CodeBuilder, value: Operand, self: Code): Operand {
      const ownHasher = builder.hoist("hasher", code`${self}.hasher`);
      builder.emit(code`${ownHasher}.reset();`);
      builder.emit(feedInline(builder, ownHasher, value, type, () => code`${self}.feed`));
      return present(builder.constant("mark", code`${self}.mark()`), asInteger(INT32_RANGE));
    },
  };
  return {
    keeps: "distinct",
    listed: [0],
    digest,
    finish({ vector: { values }, start, length }: ListSlice) {
      const registers = new Uint8Array(2 ** precision);
      for (let row = start; row < start + length; row++) addMark(registers, values[row] as number);
      return BigInt(estimateCardinality(registers));
    },
  };
}

export const approxCountDistinct = aggregate({
  name: "approx_count_distinct",
  doc: "Estimates the number of distinct values with HyperLogLog, to a relative standard deviation of 5% unless another is given.",
  examples: [["approx_count_distinct(id % 30) FROM range(1000)", "30"]],
  parameters: { value: ANY, rsd: optional(DOUBLE) },
  format: ([value], name) => `${name}(${value})`,
  bind(call): Aggregator<Registers> {
    const precision = precisionOf(call);
    const feed = feederFor(call.types[0]);
    return {
      returns: LONG,
      nullable: false,
      gathering: gatherMarks(call.types[0], precision),
      initial: () => new Uint8Array(2 ** precision),
      update(registers, value: Value) {
        const hasher = new XxHash64();
        feed(hasher, value);
        return addMark(registers, markOf(hasher, precision));
      },
      merge: mergeRegisters,
      result: (registers) => BigInt(estimateCardinality(registers)),
    };
  },
});

function requireCount(call: CallSite, index: number, least: number): number {
  const count = Number(requireNonNullConstant(call, index));
  if (count < least || count > INT_MAX) {
    throw outOfRange(call.name, index, `from ${least} to ${INT_MAX}`, count);
  }
  return count;
}

export const percentileApprox = aggregate({
  name: "percentile_approx",
  aliases: ["approx_percentile"],
  doc: "One of the values whose rank is within 1 / `accuracy` of a fraction from 0 to 1, or one for each of an array of fractions.",
  examples: [["percentile_approx(id, array(0.1, 0.9)) FROM range(1, 101)", "[10,90]"]],
  parameters: {
    value: POINT_ON_A_LINE,
    percentage: FRACTION_OR_FRACTIONS,
    accuracy: optional(INTEGRAL, new Literal(10_000, INT)),
  },
  bind(call): Aggregator<QuantileSummary> {
    const [type] = call.types;
    const accuracy = requireCount(call, 2, 1);
    const request = readFractions(call, 1, type);
    const toDouble = toDoubleFrom(type);
    return {
      returns: request.returns,
      nullable: true,
      initial: () => emptySummary(1 / accuracy),
      update: (summary, value: number | bigint) => addToSummary(summary, toDouble(value)),
      merge: mergeSummaries,
      result: (summary) => request.shape(approximateQuantiles(summary, request.fractions)),
    };
  },
});

export const histogramNumeric = aggregate({
  name: "histogram_numeric",
  doc: "An approximate histogram of at most `bins` unevenly spaced bins, each a struct of its centre `x` and its height `y`.",
  examples: [
    [
      "histogram_numeric(mass, 2) FROM VALUES (2), (4), (50) AS t(mass)",
      '[{"x":3,"y":2.0},{"x":50,"y":1.0}]',
    ],
  ],
  parameters: { value: POINT_ON_A_LINE, bins: INT },
  bind(call): Aggregator<Histogram> {
    const [type] = call.types;
    const maxBins = requireCount(call, 1, 2);
    const toDouble = toDoubleFrom(type);
    const fromDouble = fromDoubleTo(type);
    const bin = new StructType([
      { name: "x", dataType: type, nullable: true },
      { name: "y", dataType: DOUBLE, nullable: true },
    ]);
    return {
      returns: new ArrayType(bin),
      nullable: true,
      initial: () => emptyHistogram(maxBins),
      update: (histogram, value: number | bigint) => addToHistogram(histogram, toDouble(value)),
      merge: mergeHistograms,
      result: ({ bins }) =>
        bins.length === 0 ? null : bins.map(({ centre, height }) => [fromDouble(centre), height]),
    };
  },
});
