import { createVector, type Vector, vectorOf } from "../../../../runtime/columns/vector.js";
import { UTC, zoneOf } from "../../../../runtime/scalars/datetime/zones.js";
import { forEachInSteps, type Steps } from "../../../../runtime/scheduling/steps.js";
import { encodeUtf8Into } from "../../../../runtime/utf8.js";
import { INT_MAX, INT_MIN, type Value } from "../../../../runtime/values.js";
import { type TypeKind, valueKindOf } from "../../../types/data-type.js";
import { Scratch, viewOf } from "../../stores/scratch.js";
import { limitsOf } from "../vectors/check-range.js";
import { vectorOfWholeNumbers } from "../vectors/integers.js";
import {
  plainBoolean,
  plainDate,
  plainFraction,
  plainInteger,
  plainTimestamp,
  singleOf,
} from "../../../../runtime/scalars/formats/plain-values.js";
import type { TextOptions } from "./plan.js";
import { ABSENT, type Block, type Records, type TextColumn, WARMED_ROWS } from "./records.js";
import { NOT_UTF_8, SpanPool } from "./span-pool.js";

/** One column of some records. */
export interface Fields {
  readonly block: Block;
  readonly records: Records;
  readonly slot: number;
  /** Reads a field that is present by way of its text. */
  parse(row: number): Value;
}

const parsedMemory = new Scratch();
const numberMemory = new Scratch();

/** Fields that go by way of their text take a microsecond or more each. */
const PARSED_PER_STEP = 2048;

export function* convertColumn(fields: Fields, column: TextColumn, options: TextOptions): Steps<Vector> {
  const kind = valueKindOf(column.type);
  if (kind === "string") return convertStrings(fields);
  if (kind !== "object") return yield* convertNumbers(fields, column, options);
  const values: Value[] = [];
  yield* forEachInSteps(fields.records.count, (row) => values.push(parsedValue(fields, row)));
  return vectorOf(kind, values);
}

function parsedValue({ records, slot, parse }: Fields, row: number): Value {
  return records.endOf(row, slot) === ABSENT ? null : parse(row);
}

function convertStrings({ block, records, slot, parse }: Fields): Vector {
  const { spans, stride, count } = records;
  const pool = new SpanPool(count, block.length);
  const codes = new Int32Array(count);
  const nulls = new Uint8Array(count);
  for (let row = 0, at = 2 * slot; row < count; row++, at += stride) {
    if (row % WARMED_ROWS === 0) records.warm(block.bytes, row, slot);
    const end = spans[at + 1];
    const code = end < 0 ? NOT_UTF_8 : pool.add(block.view, spans[at], end);
    if (code !== NOT_UTF_8) {
      codes[row] = code;
      continue;
    }
    const text = end === ABSENT ? null : (parse(row) as string | null);
    if (text === null) {
      nulls[row] = 1;
    } else {
      const bytes = parsedMemory.take(3 * text.length);
      codes[row] = pool.add(viewOf(bytes), 0, encodeUtf8Into(text, bytes, 0));
    }
  }
  return createVector("string", codes, nulls, pool.finish());
}

function* convertNumbers(fields: Fields, column: TextColumn, options: TextOptions): Steps<Vector> {
  const { records } = fields;
  const kind = valueKindOf(column.type);
  const numbers = numberMemory.takeDoubles(records.count);
  const unread = readPlainValues(fields, column, options, numbers);

  const nulls = new Uint8Array(unread === 0 ? 0 : records.count);
  const wide = new Map<number, bigint>();
  const parseUnread = (start: number, end: number): void => {
    for (let row = start; row < end; row++) {
      if (!Number.isNaN(numbers[row])) continue;
      const value = parsedValue(fields, row);
      numbers[row] = Number(value);
      if (value === null) nulls[row] = 1;
      else if (typeof value === "bigint" && !Number.isSafeInteger(numbers[row])) wide.set(row, value);
    }
  };
  for (let start = 0; start < nulls.length; start += PARSED_PER_STEP) {
    parseUnread(start, Math.min(nulls.length, start + PARSED_PER_STEP));
    yield;
  }
  const presentNulls = nulls.includes(1) ? nulls : null;
  if (kind === "float") return createVector(kind, numbers.slice(), presentNulls);
  if (kind === "boolean") return createVector(kind, new Uint8Array(numbers), presentNulls);
  const exactly = (number: number, row: number): Value =>
    nulls[row] === 1 ? null : (wide.get(row) ?? BigInt(number));
  return vectorOfWholeNumbers(kind, numbers, presentNulls) ?? vectorOf(kind, Array.from(numbers, exactly));
}

const INTEGER = 0;
const FRACTION = 1;
const SINGLE = 2;
const DATE = 3;
const TIMESTAMP = 4;
const BOOLEAN = 5;
const NONE = 6;

const READINGS: Partial<Record<TypeKind, number>> = {
  byte: INTEGER,
  short: INTEGER,
  int: INTEGER,
  long: INTEGER,
  decimal: FRACTION,
  double: FRACTION,
  float: SINGLE,
  date: DATE,
  timestamp: TIMESTAMP,
  timestamp_ntz: TIMESTAMP,
  boolean: BOOLEAN,
};

/** Fills `numbers`, with NaN for each field that is left to the parser, and returns how many those are. */
function readPlainValues(
  { block, records, slot }: Fields,
  { type, decimalMark, pattern }: TextColumn,
  options: TextOptions,
  numbers: Float64Array,
): number {
  const { bytes, view } = block;
  const { spans, stride } = records;
  const reading = (pattern === undefined ? READINGS[type.kind] : undefined) ?? NONE;
  const limits = type.kind === "int" ? [INT_MIN, INT_MAX] : (limitsOf(type) ?? [-Infinity, Infinity]);
  const least = Number(limits[0]);
  const greatest = Number(limits[1]);
  const mark = decimalMark?.charCodeAt(0) ?? -1;
  const scale = type.kind === "decimal" ? type.scale : -1;
  const hasZone = type.kind === "timestamp";
  const zone = hasZone ? zoneOf(options.settings.timeZone) : UTC;

  let unread = 0;
  for (let row = 0, at = 2 * slot; row < numbers.length; row++, at += stride) {
    if (row % WARMED_ROWS === 0) records.warm(bytes, row, slot);
    const start = spans[at];
    const end = spans[at + 1];
    let value: number;
    if (end < 0 || reading === NONE) value = NaN;
    else if (reading === INTEGER) value = plainInteger(bytes, start, end);
    else if (reading === FRACTION) value = plainFraction(bytes, start, end, mark, scale);
    else if (reading === DATE) value = plainDate(bytes, start, end);
    else if (reading === TIMESTAMP) value = plainTimestamp(bytes, start, end, zone, hasZone);
    else if (reading === BOOLEAN) value = plainBoolean(view, start, end);
    else value = singleOf(plainFraction(bytes, start, end, mark, scale));
    if (value >= least && value <= greatest) {
      numbers[row] = value;
    } else {
      numbers[row] = NaN;
      unread++;
    }
  }
  return unread;
}
