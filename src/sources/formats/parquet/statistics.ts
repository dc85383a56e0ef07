import type { Statistics } from "hyparquet";
import { encodeUtf8 } from "../../../../runtime/utf8.js";
import type { NonNullValue } from "../../../../runtime/values.js";
import type { ColumnBound } from "../../../plans/table-provider.js";
import { mayMeet } from "../../files/bounds.js";
import type { Leaf } from "./schema.js";

/** The library gives a decimal's statistics as doubles, so values nearer than this cannot be told apart. */
const DECIMAL_TOLERANCE = 1e-12;

/** Whether a row group may hold a value that meets the bound, going by its statistics. */
export function mayHold(
  leaf: Leaf,
  statistics: Statistics | undefined,
  rowCount: number,
  bound: ColumnBound,
): boolean {
  if (statistics === undefined) return true;
  if (statistics.null_count === BigInt(rowCount)) return false;
  // The older `min` and `max` were ordered as signed values whatever the type.
  const isSigned = leaf.meaning === "signed";
  const least = statistics.min_value ?? (isSigned ? statistics.min : undefined);
  const greatest = statistics.max_value ?? (isSigned ? statistics.max : undefined);
  // Writers leave NaN, which is greater than every number, out of the maximum.
  const greatestOrder = leaf.meaning === "float" ? NaN : compare(leaf, greatest, bound.value);
  return mayMeet(bound.operator, compare(leaf, least, bound.value), greatestOrder);
}

/** The sign of `stored - value`; NaN where that is not known. */
function compare(leaf: Leaf, stored: unknown, value: NonNullValue): number {
  const { type, meaning, element } = leaf;
  if (meaning === "text") {
    return stored instanceof Uint8Array && !leaf.isUuid
      ? compareBytes(stored, encodeUtf8(value as string))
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

function compareBytes(left: Uint8Array, right: Uint8Array): number {
  const at = left.findIndex((byte, index) => byte !== right[index]);
  return at < 0 || at >= right.length ? left.length - right.length : left[at] - right[at];
}
