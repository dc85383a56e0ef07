/** What a few hundred rows tell about a table in memory. A snapshot never changes, so each answer is kept. */
import type { ColumnLayout } from "../../../runtime/columns/layout.js";
import type { Table } from "../../../runtime/columns/table.js";
import { type Batch, valueAt } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import { remembered } from "../../../runtime/memo.js";
import { type EqualityKey, equalityKey, valuesEqual } from "../../../runtime/ordering.js";
import type { Value } from "../../../runtime/values.js";
import { Attribute } from "../../expressions/attribute.js";
import { isCallOf } from "../../expressions/call.js";
import type { Expression, InternalRow } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { equal, INEQUALITIES } from "../../functions/predicates/comparisons.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import type { Relation } from "../../plans/leaves.js";

const SAMPLE_ROWS = 400;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Fewer repeats than this in a sample could be chance. */
const MIN_REPEATS = 8;

/** The rows of a snapshot that is in memory. */
export interface StoredRows {
  readonly chunks: readonly Table[];
  readonly batches: readonly Batch[];
  readonly rowCount: number;
}

const storedRows = new WeakMap<readonly Table[], StoredRows>();

export function storedRowsOf({ source }: Relation): StoredRows | undefined {
  const { chunks } = source.lastSeen;
  if (chunks === undefined) return undefined;
  return remembered(storedRows, chunks, () => ({
    chunks,
    batches: chunks.flatMap(({ batches }) => batches),
    rowCount: chunks.reduce((rows, { rowCount }) => rows + rowCount, 0),
  }));
}

export function layoutsOf({ chunks }: StoredRows, ordinal: number): ColumnLayout[] {
  return chunks.map(({ layouts }) => layouts[ordinal]);
}

export interface Place {
  readonly batch: Batch;
  readonly row: number;
}

/** One row from each of equal stretches, at a varying offset so as to miss no periodic pattern. */
function spreadOver({ batches, rowCount }: StoredRows): Place[] {
  const size = Math.min(SAMPLE_ROWS, rowCount);
  const stretch = rowCount / size;
  const places: Place[] = [];
  let batchIndex = 0;
  let batchStart = 0;
  for (let index = 0; index < size; index++) {
    const position = Math.floor((index + ((index * index * GOLDEN_RATIO) % 1)) * stretch);
    while (position >= batchStart + batches[batchIndex].length) batchStart += batches[batchIndex++].length;
    places.push({ batch: batches[batchIndex], row: position - batchStart });
  }
  return places;
}

export class TableSample {
  /** The numbers of the sample's rows, from 0. */
  readonly rows: readonly number[];
  private readonly columns = new Map<number, Value[]>();
  private readonly distinctCounts = new Map<number, number>();

  constructor(
    private readonly table: StoredRows,
    private readonly places: readonly Place[],
  ) {
    this.rows = [...places.keys()];
  }

  get size(): number {
    return this.places.length;
  }

  column(ordinal: number): readonly Value[] {
    return remembered(this.columns, ordinal, () => this.read(ordinal, 0));
  }

  distinct(ordinal: number): number {
    return remembered(this.distinctCounts, ordinal, () => Math.max(1, this.estimateDistinct(ordinal)));
  }

  private read(ordinal: number, shift: number): Value[] {
    return this.places.map(({ batch, row }) => valueAt(batch.columns[ordinal], (row + shift) % batch.length));
  }

  /** The least of several bounds, each of which is tight for one kind of column. */
  private estimateDistinct(ordinal: number): number {
    const { rowCount } = this.table;
    const layouts = layoutsOf(this.table, ordinal);
    const pool = layouts.at(0)?.pool ?? null;
    if (layouts.length === 1 && pool?.distinct === true) return Math.min(pool.size, rowCount);

    const values = this.column(ordinal);
    const frequencies = new Map<EqualityKey, number>();
    for (const key of values.map(equalityKey)) frequencies.set(key, (frequencies.get(key) ?? 0) + 1);
    if (this.size === rowCount) return frequencies.size;

    const seen = (times: number): number =>
      [...frequencies.values()].filter((count) => count === times).length;
    const unseen = (seen(1) * (seen(1) - 1)) / (2 * (seen(2) + 1));
    const byRepeats = this.size - frequencies.size < MIN_REPEATS ? Infinity : frequencies.size + unseen;
    const changes = this.read(ordinal, 1).filter((next, index) => !valuesEqual(next, values[index])).length;
    const byRuns = (rowCount * Math.max(changes, 1)) / this.size;
    const min = layouts.reduce((least, layout) => Math.min(least, layout.min), Infinity);
    const max = layouts.reduce((greatest, layout) => Math.max(greatest, layout.max), -Infinity);
    const byRange = pool === null ? max - min + 1 : Infinity;
    return Math.max(frequencies.size, Math.min(byRepeats, byRuns, byRange));
  }
}

const samples = new WeakMap<StoredRows, TableSample>();

export function sampleOf(table: StoredRows): TableSample {
  return remembered(samples, table, () => new TableSample(table, spreadOver(table)));
}

interface SampleOutcome {
  readonly tried: number;
  readonly passed: number;
}

/** Tries a condition over the relation's columns on a sample of its table. */
export function tryOnSample(
  condition: Expression,
  { output, ordinals }: Relation,
  sample: TableSample,
): SampleOutcome {
  const columns = new Map<number, readonly Value[]>();
  output.forEach(({ id }, index) => {
    if (condition.references.has(id)) columns.set(id, sample.column(ordinals[index]));
  });

  let rows = sample.rows;
  let tried = sample.size;
  for (const conjunct of conjunctsOf(condition)) {
    const meets = testOf(conjunct, columns);
    const passed: number[] = [];
    let index = 0;
    try {
      for (; index < rows.length; index++) {
        if (meets(rows[index]) === true) passed.push(rows[index]);
      }
    } catch (error) {
      // The query itself will raise it, if it ever reaches this row.
      if (!(error instanceof QueryError)) throw error;
      tried = rows[index];
    }
    rows = passed;
  }
  return { tried, passed: rows.length };
}

/** Most conditions compare a column with a literal, and need no walk of their tree for each row. */
function testOf(
  condition: Expression,
  columns: ReadonlyMap<number, readonly Value[]>,
): (row: number) => Value {
  const [operand, bound] = condition.children;
  if (
    isCallOf(condition, equal, ...INEQUALITIES) &&
    operand instanceof Attribute &&
    bound instanceof Literal
  ) {
    const compare = condition.implementation.evaluate as (left: Value, right: Value) => Value;
    const values = columns.get(operand.id) ?? [];
    const { value } = bound;
    if (value !== null) return (row) => (values[row] ?? null) !== null && compare(values[row], value);
  }
  let position = 0;
  const current: InternalRow = { get: (id) => columns.get(id)?.[position] ?? null };
  return (row) => {
    position = row;
    return condition.eval(current);
  };
}
