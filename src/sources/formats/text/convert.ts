import { createVector, type Vector, vectorOf } from "../../../../runtime/columns/vector.js";
import { forEachInSteps, type Steps } from "../../../../runtime/scheduling/steps.js";
import { encodeUtf8Into } from "../../../../runtime/utf8.js";
import type { Value } from "../../../../runtime/values.js";
import { valueKindOf } from "../../../types/data-type.js";
import { Scratch, viewOf } from "../../stores/scratch.js";
import { vectorOfWholeNumbers } from "../vectors/integers.js";
import { type ColumnSpans, plainLong, readPlainValues } from "./plain-columns.js";
import type { TextOptions } from "./plan.js";
import { ABSENT, type Syntax, type TextColumn, WARMED_ROWS } from "./records.js";
import { NOT_UTF_8, SpanPool } from "./span-pool.js";

export interface Fields extends ColumnSpans {
  readonly syntax: Syntax;
  /** Reads a field that is present by way of its text. */
  parse(row: number): Value;
}

const parsedMemory = new Scratch();
const unescapedMemory = new Scratch();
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

function convertStrings({ block, records, slot, parse, syntax }: Fields): Vector {
  const { spans, stride, count } = records;
  const pool = new SpanPool(count, block.length);
  const codes = new Int32Array(count);
  const nulls = new Uint8Array(count);
  const unescaped = unescapedMemory.take(block.length);
  const unescapedView = viewOf(unescaped);
  for (let row = 0, at = 2 * slot; row < count; row++, at += stride) {
    if (row % WARMED_ROWS === 0) records.warm(block.bytes, row, slot);
    const end = spans[at + 1];
    if (end === ABSENT) {
      nulls[row] = 1;
      continue;
    }
    const code =
      end >= 0
        ? pool.add(block.view, spans[at], end)
        : pool.add(unescapedView, 0, syntax.unescape(block, spans[at], ~end, unescaped));
    if (code !== NOT_UTF_8) {
      codes[row] = code;
      continue;
    }
    const text = parse(row) as string | null;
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
  const { block, records, slot } = fields;
  const kind = valueKindOf(column.type);
  const numbers = numberMemory.takeDoubles(records.count);
  const unread = readPlainValues(fields, column, options, numbers);

  const nulls = new Uint8Array(unread === 0 ? 0 : records.count);
  const wide = new Array<bigint | undefined>(nulls.length);
  const isLong = column.type.kind === "long";
  const parseUnread = (start: number, end: number): void => {
    for (let row = start; row < end; row++) {
      if (!Number.isNaN(numbers[row])) continue;
      const long = isLong
        ? plainLong(block.bytes, records.startOf(row, slot), records.endOf(row, slot))
        : undefined;
      const value = long ?? parsedValue(fields, row);
      numbers[row] = Number(value);
      if (value === null) nulls[row] = 1;
      else if (typeof value === "bigint" && !Number.isSafeInteger(numbers[row])) wide[row] = value;
    }
  };
  for (let start = 0; start < nulls.length; start += PARSED_PER_STEP) {
    parseUnread(start, Math.min(nulls.length, start + PARSED_PER_STEP));
    yield;
  }
  const presentNulls = nulls.includes(1) ? nulls : null;
  if (kind === "float") return createVector(kind, numbers.slice(), presentNulls);
  if (kind === "boolean") return createVector(kind, new Uint8Array(numbers), presentNulls);
  return vectorOfWholeNumbers(kind, numbers, presentNulls) ?? vectorOfLongs(numbers, wide, nulls);
}

/** `wide` has the values that a double does not hold. */
function vectorOfLongs(
  numbers: Float64Array,
  wide: readonly (bigint | undefined)[],
  nulls: Uint8Array,
): Vector {
  const exactly = (row: number): bigint => wide[row] ?? BigInt(numbers[row]);
  const longs = new BigInt64Array(numbers.length);
  for (let row = 0; row < longs.length; row++) {
    const value = exactly(row);
    longs[row] = value;
    if (longs[row] !== value) {
      return vectorOf(
        "long",
        Array.from(nulls, (isNull, each) => (isNull === 1 ? null : exactly(each))),
      );
    }
  }
  return createVector("long", longs, nulls);
}
