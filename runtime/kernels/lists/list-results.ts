/** What aggregates make of the lists that they have gathered. */
import { readerOf } from "../../columns/pool-reader.js";
import type { StringPool } from "../../columns/string-pool.js";
import type { Vector } from "../../columns/vector.js";
import { decimalToDouble, EXACT_POWERS, MAX_EXACT_POWER } from "../../scalars/numbers/decimal.js";
import { copySpan } from "../../scalars/strings/byte-spans.js";
import type { StringView } from "../../scalars/strings/views/string-view.js";
import { type Ranked, rankedValues } from "../statistics/distribution.js";
import { type ListSlice, spansOf, workingArray } from "./list-slice.js";

/** Writes the strings at these indexes into `joined`. */
export function joinStrings(
  joined: StringView,
  parts: ListSlice,
  indexes: Int32Array,
  delimiter: StringView,
): StringView {
  const { length } = parts;
  const spans = spansOf(parts);
  let total = (length - 1) * delimiter.length;
  for (let index = 0; index < length; index++) total += spans[2 * index + 1] - spans[2 * index];

  const source = readerOf(parts.vector.pool as StringPool).words;
  const { words } = joined.clear().reserve(total);
  for (let position = 0, end = 0; position < length; position++) {
    if (position > 0) {
      copySpan(delimiter.words, delimiter.start, delimiter.end, words, end);
      end += delimiter.length;
    }
    const from = spans[2 * indexes[position]];
    const to = spans[2 * indexes[position] + 1];
    copySpan(source, from, to, words, end);
    end += to - from;
  }
  joined.end = total;
  return joined;
}

const doubles = workingArray(Float64Array);
const weights = workingArray(Float64Array);

/** A shorter sample is ordered anew sooner than it is looked up. */
const MIN_REMEMBERED_VALUES = 64;
/** Several percentiles of one sample are asked for in a row. Only the latest sample is still in the working arrays. */
const remembered = new WeakMap<Vector, { start: number; turn: number; ranked: Ranked }>();
let latestTurn = 0;

/** A sample's values in order, until the next call. Decimals have a `scale`, and other numbers 0. */
export function rankedSlice(sample: ListSlice, counts: ListSlice, scale: number): Ranked {
  const { vector, start, length } = sample;
  const isLong = length >= MIN_REMEMBERED_VALUES;
  const earlier = isLong ? remembered.get(vector) : undefined;
  if (earlier?.start === start && earlier.turn === latestTurn) return earlier.ranked;
  const turn = ++latestTurn;
  const ranked = rankedCopy(sample, counts, scale);
  if (isLong) remembered.set(vector, { start, turn, ranked });
  return ranked;
}

function rankedCopy({ vector, start, length }: ListSlice, counts: ListSlice, scale: number): Ranked {
  const { values } = vector;
  const copy = doubles(length);
  if (values instanceof BigInt64Array || Array.isArray(values) || scale > MAX_EXACT_POWER) {
    for (let index = 0; index < length; index++) {
      copy[index] = decimalToDouble(BigInt(values[start + index] as number | bigint), scale);
    }
  } else {
    const unit = EXACT_POWERS[scale];
    for (let index = 0; index < length; index++) copy[index] = values[start + index] / unit;
  }
  if (counts.vector.max <= 1) return rankedValues(copy, null, length);
  const times = weights(length);
  for (let index = 0; index < length; index++) {
    times[index] = counts.vector.values[counts.start + index] as number;
  }
  return rankedValues(copy, times, length);
}
