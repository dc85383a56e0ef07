import type { Statistics } from "hyparquet";
import { type Vector, vectorOf } from "../../../../runtime/columns/vector.js";
import { compareBytes } from "../../../../runtime/ordering.js";
import { decodeUtf8, encodeUtf8 } from "../../../../runtime/utf8.js";
import type { NonNullValue, Value } from "../../../../runtime/values.js";
import { type Comparison, mayMeet } from "../../../plans/bounds.js";
import { valueKindOf } from "../../../types/data-type.js";
import { checkRange } from "../vectors/check-range.js";
import { constantVector, gather } from "../vectors/select.js";
import type { Leaf } from "./schema.js";

/** The library gives a decimal's statistics as doubles, so values nearer than this cannot be told apart. */
const DECIMAL_TOLERANCE = 1e-12;

/** Whether a row group or a page may hold a value that meets the comparison, going by its statistics. */
export function mayHold(
  leaf: Leaf,
  statistics: Statistics | undefined,
  rowCount: number,
  { operator, values, orNull }: Comparison,
): boolean {
  if (statistics === undefined) return true;
  if (orNull === true && leaf.definition > 0 && statistics.null_count !== 0n) return true;
  if (statistics.null_count === BigInt(rowCount)) return false;
  const [least, greatest] = extremesOf(leaf, statistics);
  // Writers leave NaN, which is greater than every number, out of the maximum.
  const ignoresGreatest = leaf.meaning === "float" && operator !== "=";
  return values.some(
    (value) =>
      (typeof value === "string" && !comparesAsStored(value, operator === "=")) ||
      mayMeet(operator, compare(leaf, least, value), ignoresGreatest ? NaN : compare(leaf, greatest, value)),
  );
}

/** As the library gives them. */
export function extremesOf({ meaning }: Leaf, statistics: Statistics | undefined): readonly [Value, Value] {
  // The older `min` and `max` were ordered as signed values whatever the type.
  const isSigned = meaning === "signed";
  const least = (statistics?.min_value ?? (isSigned ? statistics?.min : null) ?? null) as Value;
  const greatest = (statistics?.max_value ?? (isSigned ? statistics?.max : null) ?? null) as Value;
  return Number.isNaN(least) || Number.isNaN(greatest) ? [null, null] : [least, greatest];
}

/** Malformed bytes are read as U+FFFD, which has another place in the order, though not among ASCII. */
export function comparesAsStored(text: string, forEquality: boolean): boolean {
  return !(forEquality ? /[\ud800-\udfff\ufffd]/u : /[^\0-\x7f]/).test(text);
}

/**
 * Made-up rows with a chunk's least and greatest value, if its statistics give them exactly. With a `length` of
 * all its rows, they also have its number of NULLs.
 */
export function summaryOf(
  leaf: Leaf,
  statistics: Statistics | undefined,
  rowCount: number,
  length: number,
): Vector | undefined {
  const kind = valueKindOf(leaf.type);
  const nullCount = leaf.definition === 0 ? 0 : Number(statistics?.null_count);
  if (statistics === undefined || !(nullCount >= 0 && nullCount <= rowCount)) return undefined;
  if (nullCount === rowCount) return constantVector(kind, null, length);
  const [least, greatest] = extremesOf(leaf, statistics);
  const extremes = [
    exactly(leaf, least, statistics.is_min_value_exact),
    exactly(leaf, greatest, statistics.is_max_value_exact),
  ];
  if (extremes.includes(null)) return undefined;
  const indices = new Int32Array(length).fill(1, 0, 1);
  const nulls =
    length === rowCount && nullCount > 0 ? new Uint8Array(length).fill(1, length - nullCount) : null;
  return gather(checkRange(vectorOf(kind, extremes), leaf.type), indices, nulls);
}

/** Null unless the statistic is certain to be a value of the column. A string may be cut short unless it says not. */
function exactly(leaf: Leaf, stored: Value, isExact: boolean | undefined): Value {
  if (leaf.meaning === "text") {
    const text = isExact === true && stored instanceof Uint8Array && !leaf.isUuid ? decodeUtf8(stored) : null;
    return text !== null && comparesAsStored(text, false) ? text : null;
  }
  const isInteger = leaf.meaning === "signed" && leaf.type.kind !== "decimal" && !leaf.hasHybridCalendar;
  return isInteger && isExact !== false && (typeof stored === "number" || typeof stored === "bigint")
    ? stored
    : null;
}

/** The sign of `stored - value`; NaN where that is not known. */
function compare(leaf: Leaf, stored: unknown, value: NonNullValue): number {
  const { type, meaning, element } = leaf;
  if (meaning === "text") {
    return stored instanceof Uint8Array && !leaf.isUuid
      ? compareBytes(stored, 0, stored.length, encodeUtf8(value as string))
      : NaN;
  }
  if (typeof stored !== "number" && typeof stored !== "bigint") return NaN;
  if (typeof value !== "number" && typeof value !== "bigint") return NaN;

  if (type.kind === "decimal" && element.converted_type === "DECIMAL") {
    const wanted = Number(value) / 10 ** (element.scale ?? 0);
    const difference = Number(stored) - wanted;
    return Math.abs(difference) > Math.abs(wanted) * DECIMAL_TOLERANCE ? difference : NaN;
  }
  if (meaning === "signed" || meaning === "unsigned" || meaning === "float") return order(stored, value);
  if (meaning === "millis" && typeof stored === "bigint") return order(stored * 1000n, value);
  if (meaning === "nanos" && typeof stored === "bigint" && stored >= 0n) return order(stored / 1000n, value);
  return NaN;
}

function order(left: number | bigint, right: number | bigint): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return Number.isNaN(left) || Number.isNaN(right) ? NaN : 0;
}
