/** Functions with whole numbers for results. */
import { choose, code, term } from "../../../codegen/code.js";
import { fromNumber, rangeOf } from "../../../codegen/integers.js";
import { type Operand, toNumber } from "../../../codegen/operand.js";
import { QueryError } from "../../../runtime/errors.js";
import { saturateToLong } from "../../../runtime/scalars/numbers/binary-float.js";
import { INT_MAX, LONG_MAX } from "../../../runtime/values.js";
import { type InlineSite, scalar } from "../../expressions/declaration.js";
import { ANY_DAY_TIME_INTERVAL, ANY_YEAR_MONTH_INTERVAL, oneOf } from "../../expressions/parameters.js";
import { DOUBLE, INT, LONG } from "../../types/data-type.js";
import { typeSql } from "../../types/type-traits.js";
import { nullWhen } from "../arithmetic/inline.js";

/** The largest number whose factorial is a BIGINT. */
const MAX_FACTORIAL = 20;

export const factorial = scalar({
  name: "factorial",
  doc: "The product of the integers from 1 to n; NULL unless n is between 0 and 20.",
  examples: [["factorial(6), factorial(21)", "720\tNULL"]],
  parameters: { n: INT },
  returns: LONG,
  nullable: true,
  evaluate: (n: number) => {
    if (n < 0 || n > MAX_FACTORIAL) return null;
    let product = 1n;
    for (let factor = 2n; factor <= n; factor++) product *= factor;
    return product;
  },
});

function bucketOf(value: number, start: number, end: number, count: bigint): bigint | null {
  const isValid = Number.isFinite(start) && Number.isFinite(end) && start !== end && !Number.isNaN(value);
  if (!isValid || count <= 0n || count === LONG_MAX) return null;
  if (start > end) return bucketOf(-value, -start, -end, count);
  if (value < start) return 0n;
  if (value >= end) return count + 1n;
  return BigInt.asIntN(64, saturateToLong((Number(count) * (value - start)) / (end - start)) + 1n);
}

/** For literal bounds, between which nothing overflows. The result's range then lets a grouping index it directly. */
function generateBucket({ builder, operands: [value, start, end, count] }: InlineSite): Operand | undefined {
  const [from, to] = [Number(start.value.constant), Number(end.value.constant)];
  const { min, max } = rangeOf(count);
  if (from === to || min <= 0n || max >= INT_MAX || !Number.isFinite((to - from) * INT_MAX)) return undefined;
  const sign = Math.sign(to - from);
  const [low, high] = [sign * from, sign * to];
  const x = builder.constant("x", code`${sign} * ${toNumber(value)}`);
  const buckets = builder.reusable("buckets", toNumber(count));
  const inside = code`Math.trunc(${buckets} * (${x} - ${low}) / ${high - low})`;
  const before = choose(term`${x} < ${low}`, -1, choose(term`${x} >= ${high}`, buckets, inside));
  return nullWhen(term`${x} !== ${x}`, fromNumber(term`${before} + 1`, { min: 0n, max: max + 1n }));
}

const MEASURE = oneOf(DOUBLE, ANY_YEAR_MONTH_INTERVAL, ANY_DAY_TIME_INTERVAL);
type Measure = number | bigint;

export const widthBucket = scalar({
  name: "width_bucket",
  doc: "Which of `count` equal buckets from `start` to `end` holds the value: 0 is before them, `count + 1` after.",
  examples: [["width_bucket(35, 0, 100, 10), width_bucket(100, 0, 100, 10)", "4\t11"]],
  parameters: { value: MEASURE, start: MEASURE, end: MEASURE, count: LONG },
  bind: ({ types }) => {
    const measures = types.slice(0, 3);
    if (measures.some(({ kind }) => kind !== types[0].kind)) {
      throw new QueryError(
        "DATATYPE_MISMATCH.DATA_DIFF_TYPES",
        `The value and bounds of \`width_bucket\` must be of one kind, not ${measures.map(typeSql).join(", ")}.`,
      );
    }
    return {
      returns: LONG,
      nullable: true,
      evaluate: (value: Measure, start: Measure, end: Measure, count: bigint) =>
        bucketOf(Number(value), Number(start), Number(end), count),
      generate: generateBucket,
    };
  },
});
