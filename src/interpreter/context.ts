import type { Value } from "../../runtime/values.js";
import type { Attribute } from "../expressions/attribute.js";
import type { InternalRow } from "../expressions/expression.js";
import type { ProviderContext, SnapshotLookup } from "../plans/table-provider.js";
import type { CommonTable } from "../plans/common-tables.js";
import type { LogicalPlan } from "../plans/logical-plan.js";

/** An operator's output: for each row, the values of its attributes in order. */
export type Rows = AsyncIterable<Value[]>;

export interface DefinedTable {
  readonly output: readonly Attribute[];
  rows(): Promise<Value[][]>;
}

/** What an operator needs while it runs. */
export interface Context extends ProviderContext {
  readonly snapshotOf: SnapshotLookup;
  readonly commonTables: Map<CommonTable, DefinedTable>;
  /** The row of the enclosing queries, for outer references. */
  readonly outer: InternalRow;
  run(plan: LogicalPlan, outer?: InternalRow): Rows;
  /** Counts rows of work. Now and then it gives a promise, which lets other work run or cancels this. */
  tick(rows?: number): Promise<void> | undefined;
}

/** Makes an input row readable by the operator's expressions. */
export type Binder = (values: readonly Value[]) => InternalRow | Promise<InternalRow>;

class PositionalRow implements InternalRow {
  constructor(
    private readonly values: readonly Value[],
    private readonly positions: ReadonlyMap<number, number>,
    private readonly outer: InternalRow,
  ) {}

  get(id: number): Value {
    const position = this.positions.get(id);
    return position === undefined ? this.outer.get(id) : this.values[position];
  }
}

export function rowReader(
  attributes: readonly Attribute[],
  outer: InternalRow,
): (values: readonly Value[]) => InternalRow {
  const positions = new Map(attributes.map(({ id }, position) => [id, position]));
  return (values) => new PositionalRow(values, positions, outer);
}

export async function collect(rows: Rows, most = Infinity): Promise<Value[][]> {
  const collected: Value[][] = [];
  for await (const values of rows) {
    collected.push(values);
    if (collected.length >= most) break;
  }
  return collected;
}

export function nullsFor(attributes: readonly Attribute[]): Value[] {
  return attributes.map(() => null);
}
