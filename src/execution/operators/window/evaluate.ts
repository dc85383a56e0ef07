/** Any window function, a row at a time and on exact values: for those that typed arrays cannot serve. */
import { concatenateInSteps, createTableInSteps } from "../../../../runtime/columns/table.js";
import { type Batch, valueReader, type Vector, vectorOf } from "../../../../runtime/columns/vector.js";
import type { Value } from "../../../../runtime/values.js";
import type { Literal } from "../../../expressions/literal.js";
import type { WindowExpression } from "../../../expressions/window-expression.js";
import { openWindow, type WindowReader } from "../../../interpreter/window-aggregates.js";
import { framePartition } from "../../../interpreter/window-frames.js";
import { valueKindOf } from "../../../types/data-type.js";
import type { Task } from "../../../../runtime/scheduling/task.js";
import type { SortedPartitions } from "./sorted-partitions.js";
import type { ColumnOf } from "./window-input.js";

/** Results are encoded this many at a time, so that they die young. */
const BLOCK_ROWS = 4096;
/** A row can cost as much as its frame, so steps are measured by the clock, which is read this often. */
const ROWS_PER_READING = 16;
const STEP_MILLISECONDS = 4;

/** The window's value for each of the sorted `rows`. */
export function* evaluateWindow(
  window: WindowExpression,
  columnOf: ColumnOf,
  rows: Int32Array,
  partitions: SortedPartitions,
): Task<Vector> {
  const kind = valueKindOf(window.dataType);
  const readers = window.children.map((child) => {
    const vector = columnOf(child);
    return vector === undefined ? () => (child as Literal).value : valueReader(vector);
  });
  const blocks: Batch[] = [];
  let results: Value[] = [];
  const closeBlock = (): void => {
    blocks.push({ length: results.length, columns: [vectorOf(kind, results)] });
    results = [];
  };

  for (let next = 0; next < rows.length;) {
    const start = next;
    const partition = framePartition(window, partitions.startingAt(start), (index, row) =>
      readers[index](rows[start + row]),
    );
    const resultAt = openWindow(window, partition);
    for (let row = 0; row < partition.size;) {
      const end = Math.min(partition.size, row + BLOCK_ROWS - results.length);
      row = appendResults(results, resultAt, row, end);
      if (results.length === BLOCK_ROWS) closeBlock();
      if (row < end || results.length === 0) yield;
    }
    next += partition.size;
  }
  closeBlock();
  return (yield* concatenateInSteps(yield* createTableInSteps([kind], blocks))).columns[0];
}

/** Returns the row at which it stopped. Apart from the generator, where V8 optimises loops less well. */
function appendResults(results: Value[], resultAt: WindowReader, start: number, end: number): number {
  let deadline: number | undefined;
  for (let row = start; row < end; row++) {
    const result = resultAt(row);
    if (result === undefined) return row;
    results.push(result);
    if (results.length % ROWS_PER_READING !== 0) continue;
    const now = performance.now();
    if (now > (deadline ??= now + STEP_MILLISECONDS)) return row + 1;
  }
  return end;
}
