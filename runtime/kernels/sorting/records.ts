/**
 * In a large sort, reading a key through a row number misses the cache. So the first words of each key move to
 * the row's bucket with it, as a record, and until the bucket is sorted the row is known as `~record`.
 */
import type { Lease } from "../../columns/lease.js";
import { isText, type KeyWords } from "./key-words.js";

export interface Records {
  /** For each record, its row and then its words. */
  readonly fields: Int32Array;
  readonly width: number;
  /** The levels of the key whose words it holds: the first few that are not text. */
  readonly levels: readonly number[];
}

const MAX_CARRIED_WORDS = 3;

export const NO_RECORDS: Records = { fields: new Int32Array(0), width: 0, levels: [] };

export function createRecords(keys: KeyWords, rowCount: number, lease: Lease): Records {
  const levels = keys.flatMap((level, index) => (isText(level) ? [] : index)).slice(0, MAX_CARRIED_WORDS);
  const width = 1 + levels.length;
  return { fields: lease.uninitialized("int32", rowCount * width), width, levels };
}

export function writeField(
  { fields, width }: Records,
  field: number,
  records: Int32Array,
  values: Int32Array,
  count: number,
): void {
  for (let index = 0; index < count; index++) fields[records[index] * width + field] = values[index];
}

export function readField(
  { fields, width }: Records,
  field: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  for (let position = start; position < end; position++) {
    words[position] = fields[~rows[position] * width + field];
  }
}

export function referToRecords(rows: Int32Array, start: number, end: number): void {
  for (let position = start; position < end; position++) rows[position] = ~position;
}

export function rowOf({ fields, width }: Records, rowOrRecord: number): number {
  return rowOrRecord < 0 ? fields[~rowOrRecord * width] : rowOrRecord;
}

export function resolveRows(records: Records, rows: Int32Array, start: number, end: number): void {
  for (let position = start; position < end; position++) rows[position] = rowOf(records, rows[position]);
}
