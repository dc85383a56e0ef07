/** Reads a column's usual spellings from their bytes. Each kind has its own loop, so that V8 boxes no number in it. */
import { UTC, zoneOf } from "../../../../runtime/scalars/datetime/zones.js";
import {
  plainBoolean,
  plainDate,
  plainFraction,
  plainInteger,
  plainTimestamp,
  singleOf,
} from "../../../../runtime/scalars/formats/plain-values.js";
import { INT_MAX, INT_MIN } from "../../../../runtime/values.js";
import { MINUS, ZERO } from "./characters.js";
import { limitsOf } from "../vectors/check-range.js";
import type { TextOptions } from "./plan.js";
import { type Block, type Records, type TextColumn, WARMED_ROWS } from "./records.js";

/** One column of some records. */
export interface ColumnSpans {
  readonly block: Block;
  readonly records: Records;
  readonly slot: number;
}

/** Fills `numbers` from row `first` to `last`. */
type RowReader = (column: ColumnSpans, first: number, last: number, numbers: Float64Array) => void;

/** Fills `numbers`, with NaN for each field that is left to the parser, and returns how many those are. */
export function readPlainValues(
  spans: ColumnSpans,
  column: TextColumn,
  options: TextOptions,
  numbers: Float64Array,
): number {
  const read = column.pattern === undefined ? readerOf(column, options) : undefined;
  if (read === undefined) return numbers.fill(NaN).length;
  for (let first = 0; first < numbers.length; first += WARMED_ROWS) {
    spans.records.warm(spans.block.bytes, first, spans.slot);
    read(spans, first, Math.min(numbers.length, first + WARMED_ROWS), numbers);
  }
  const { type } = column;
  const limits = type.kind === "int" ? [INT_MIN, INT_MAX] : (limitsOf(type) ?? [-Infinity, Infinity]);
  return dropOutside(Number(limits[0]), Number(limits[1]), numbers);
}

function readerOf({ type, decimalMark }: TextColumn, { settings }: TextOptions): RowReader | undefined {
  const mark = decimalMark?.charCodeAt(0) ?? -1;
  switch (type.kind) {
    case "byte":
    case "short":
    case "int":
    case "long":
      return readIntegers;
    case "decimal":
      return fractionReader(mark, type.scale);
    case "double":
      return fractionReader(mark, -1);
    case "float":
      return readerOfEach(({ bytes }, start, end) => singleOf(plainFraction(bytes, start, end, mark, -1)));
    case "date":
      return readDates;
    case "timestamp":
    case "timestamp_ntz": {
      const hasZone = type.kind === "timestamp";
      const zone = hasZone ? zoneOf(settings.timeZone) : UTC;
      return readerOfEach(({ bytes }, start, end) => plainTimestamp(bytes, start, end, zone, hasZone));
    }
    case "boolean":
      return readerOfEach(({ view }, start, end) => plainBoolean(view, start, end));
    case "null":
    case "string":
    case "binary":
    case "year_month_interval":
    case "day_time_interval":
    case "calendar_interval":
    case "array":
    case "map":
    case "struct":
      return undefined;
  }
}

const readIntegers: RowReader = (
  { block: { bytes }, records: { spans, stride }, slot },
  first,
  last,
  numbers,
) => {
  for (let row = first, at = first * stride + 2 * slot; row < last; row++, at += stride) {
    numbers[row] = spans[at + 1] < 0 ? NaN : plainInteger(bytes, spans[at], spans[at + 1]);
  }
};

const readDates: RowReader = (
  { block: { bytes }, records: { spans, stride }, slot },
  first,
  last,
  numbers,
) => {
  for (let row = first, at = first * stride + 2 * slot; row < last; row++, at += stride) {
    numbers[row] = spans[at + 1] < 0 ? NaN : plainDate(bytes, spans[at], spans[at + 1]);
  }
};

function fractionReader(mark: number, scale: number): RowReader {
  return ({ block: { bytes }, records: { spans, stride }, slot }, first, last, numbers) => {
    for (let row = first, at = first * stride + 2 * slot; row < last; row++, at += stride) {
      numbers[row] = spans[at + 1] < 0 ? NaN : plainFraction(bytes, spans[at], spans[at + 1], mark, scale);
    }
  };
}

/** For the rarer kinds, which share a loop. */
function readerOfEach(read: (block: Block, start: number, end: number) => number): RowReader {
  return ({ block, records: { spans, stride }, slot }, first, last, numbers) => {
    for (let row = first, at = first * stride + 2 * slot; row < last; row++, at += stride) {
      numbers[row] = spans[at + 1] < 0 ? NaN : read(block, spans[at], spans[at + 1]);
    }
  };
}

function dropOutside(least: number, greatest: number, numbers: Float64Array): number {
  let dropped = 0;
  for (let row = 0; row < numbers.length; row++) {
    if (numbers[row] >= least && numbers[row] <= greatest) continue;
    numbers[row] = NaN;
    dropped++;
  }
  return dropped;
}

const LOW_DIGITS = 9;
const MAX_LONG_DIGITS = 19;

/** A BIGINT of more digits than a double holds; undefined for any other text. */
export function plainLong(bytes: Uint8Array, start: number, end: number): bigint | undefined {
  const split = end - LOW_DIGITS;
  const high = end >= 0 && end - start <= MAX_LONG_DIGITS + 1 ? plainInteger(bytes, start, split) : NaN;
  if (Number.isNaN(high) || high === 0) return undefined;
  let low = 0;
  for (let position = split; position < end; position++) {
    const digit = bytes[position] - ZERO;
    if (digit < 0 || digit > 9) return undefined;
    low = low * 10 + digit;
  }
  const value = BigInt(high) * 1_000_000_000n + BigInt(bytes[start] === MINUS ? -low : low);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}
