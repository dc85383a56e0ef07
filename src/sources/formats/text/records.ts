import { BATCH_ROWS } from "../../../../runtime/columns/vector.js";
import { keepAlive } from "../../../../runtime/kernels/hash-tables/slots.js";
import type { Value } from "../../../../runtime/values.js";
import type { DataType } from "../../../types/data-type.js";
import { Scratch, viewOf } from "../../stores/scratch.js";

/** Text from which to take the records that start before `stop`. */
export class Block {
  /** The text, and then one byte for a syntax to put its sentinel in. */
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly length: number;

  /** `text` must be followed by spare bytes. */
  constructor(
    text: Uint8Array,
    readonly stop: number,
    /** The text ends where the file does. */
    readonly isLast: boolean,
  ) {
    this.bytes = new Uint8Array(text.buffer, text.byteOffset, text.length + 8);
    this.view = viewOf(text);
    this.length = text.length;
  }
}

/** The end of the span of a field that is NULL or absent. */
export const ABSENT = -1;

export interface Problem {
  /** Where in the block it is. */
  readonly offset: number;
  readonly reason: string;
  /** The record is well formed, but does not fit the schema. */
  readonly isMisfit?: boolean;
  /** The reason names an option with which the record is read whole, as it is in no `mode`. */
  readonly isSettledByOption?: boolean;
  /** No mode can go on past it. */
  readonly isFatal?: boolean;
}

export const WARMED_ROWS = 256;
const MAX_SPAN_INTS = 1 << 21;
const spanMemory = new Scratch();

/**
 * Where the fields of some records lie in a block. Each record has a pair of start and end for each wanted
 * column, then one for itself. An end is complemented (`~end`) if the bytes are not the value as they stand.
 * Only one may be in use at a time, since they share memory.
 */
export class Records {
  readonly stride: number;
  readonly capacity: number;
  readonly spans: Int32Array;
  /** The first of each record that has any. */
  readonly problems = new Map<number, Problem>();
  count = 0;

  constructor(readonly width: number) {
    this.stride = 2 * width + 2;
    this.capacity = Math.max(1, Math.min(BATCH_ROWS, Math.floor(MAX_SPAN_INTS / this.stride)));
    this.spans = spanMemory.takeInts(this.capacity * this.stride);
  }

  startOf(row: number, slot: number): number {
    return this.spans[row * this.stride + 2 * slot];
  }

  endOf(row: number, slot: number): number {
    return this.spans[row * this.stride + 2 * slot + 1];
  }

  /**
   * A column's fields lie a record apart, so reading each waits for memory. A loop that only touches the next
   * `WARMED_ROWS` of them lets the processor fetch many at once.
   */
  warm(bytes: Uint8Array, firstRow: number, slot: number): void {
    const { spans, stride } = this;
    const limit = Math.min(this.count, firstRow + WARMED_ROWS) * stride;
    let touched = 0;
    for (let at = firstRow * stride + 2 * slot; at < limit; at += stride) {
      if (spans[at + 1] >= 0) touched ^= bytes[spans[at]];
    }
    keepAlive(touched);
  }

  /** Marks every field of a record as absent. */
  clear(row: number): void {
    const { spans, stride } = this;
    for (let at = row * stride + 1; at < (row + 1) * stride; at += 2) spans[at] = ABSENT;
  }

  /** Completes the next record, whose fields have been set. */
  add(start: number, end: number): void {
    const at = ++this.count * this.stride;
    this.spans[at - 2] = start;
    this.spans[at - 1] = end;
  }

  report(row: number, problem: Problem): void {
    if (!this.problems.has(row)) this.problems.set(row, problem);
  }
}

export interface TextColumn {
  readonly name: string;
  readonly type: DataType;
  /** The decimal mark of its numbers. Without one, only plain integers are read. */
  readonly decimalMark?: "." | "," | undefined;
  /** How to read 01/02/2024. Without it, such a date is refused. */
  readonly isDayFirst?: boolean | undefined;
  /** `NA` and its like are NULL. */
  readonly hasMissingMarks?: boolean | undefined;
  /** The one format of its dates or times. */
  readonly pattern?: string | undefined;
}

/** Gives undefined for text that is not a value of the column's type. */
export type FieldParser = (text: string) => Value | undefined;

/** What CSV and JSON each provide. It is made for a list of columns, and a slot is a position in that list. */
export interface Syntax {
  /** Adds the whole records from `start` on, until `records` is full, and returns where the next starts. */
  split(block: Block, start: number, records: Records): number;
  /** The text of a span, for its column's parser; undefined if its encoding is unknown. */
  textOf(block: Block, start: number, end: number): string | undefined;
  /** Writes the STRING of a span whose end was complemented, which is no longer than the span, and gives its length. */
  unescape(block: Block, start: number, end: number, target: Uint8Array): number;
  parserOf(column: TextColumn): FieldParser;
}
