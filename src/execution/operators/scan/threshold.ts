/**
 * A sort with a limit wants no row whose first key comes after that of the last wanted row. Any so many rows give a
 * threshold for it, so a scan first tries the most promising chunks, on few columns. It then reads in its usual order,
 * which keeps ties as they were.
 */
import { Lease } from "../../../../runtime/columns/lease.js";
import { concatenateBatches, type Table } from "../../../../runtime/columns/table.js";
import { takeRows } from "../../../../runtime/columns/take.js";
import { type Batch, valueAt } from "../../../../runtime/columns/vector.js";
import { sortRows } from "../../../../runtime/kernels/sorting/sort-rows.js";
import type { Task } from "../../../../runtime/scheduling/task.js";
import type { Attribute } from "../../../expressions/attribute.js";
import { type ColumnBound, type Comparison, fewPassingRows } from "../../../plans/bounds.js";
import { dividerFor } from "../../threads/pieces.js";

/** The rows that lead in the order of one column. */
export interface LeadingRows {
  readonly key: Attribute;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
  readonly count: number;
}

/** The leading keys among those seen so far. */
export class Threshold {
  /** What a key must meet to lead or tie. */
  comparison: Comparison | undefined;
  private leaders: Batch[] = [];

  constructor(private readonly wanted: LeadingRows) {}

  /** The batch has only the key. */
  *add(batch: Batch): Task {
    const { ascending, nullsFirst, count } = this.wanted;
    const keys = concatenateBatches([batch.columns[0].kind], [...this.leaders, batch]);
    const [vector] = keys.columns;
    const lease = new Lease();
    const options = { wanted: Math.min(count, keys.length), lease, divide: dividerFor(1, keys.length) };
    const { rows } = yield* sortRows([{ vector, ascending, nullsFirst }], keys.length, options);
    this.leaders = [takeRows(keys, rows.subarray(0, options.wanted))];
    const last = keys.length < count ? null : valueAt(vector, rows[count - 1]);
    if (last !== null) {
      this.comparison = { operator: ascending ? "<=" : ">=", values: [last], orNull: nullsFirst };
    }
    lease.end();
  }

  boundsOn(column: number): ColumnBound[] {
    return this.comparison === undefined ? [] : [{ ...this.comparison, column }];
  }
}

/** Each batch as a table, the most promising first; none unless the column's ranges are known. */
export function batchesByPromise(chunks: readonly Table[], column: number, ascending: boolean): Table[] {
  const tables = chunks.flatMap(({ layouts, batches }) =>
    batches.map((batch): Table => ({ layouts, batches: [batch], rowCount: batch.length })),
  );
  const rankOf = ({ batches: [{ columns }] }: Table): number =>
    ascending ? columns[column].min : -columns[column].max;
  return tables.filter((table) => Number.isFinite(rankOf(table))).sort((a, b) => rankOf(a) - rankOf(b));
}

/** Where few rows of a batch meet the bounds, only those. */
export function withFewerRows(table: Table, bounds: readonly ColumnBound[]): Table {
  if (bounds.length === 0) return table;
  const batches = table.batches.flatMap((batch) => {
    const rows = fewPassingRows(batch.columns, bounds);
    return rows === undefined ? batch : rows.length === 0 ? [] : takeRows(batch, rows);
  });
  return { ...table, batches, rowCount: batches.reduce((rows, { length }) => rows + length, 0) };
}
