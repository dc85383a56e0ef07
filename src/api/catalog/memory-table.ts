import { createStoredTable, type Table } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import { childNullability, withChildTypes, withoutLengthLimits } from "../../expressions/casts/rules.js";
import type { MemorySource } from "../../plans/data-source.js";
import type { ColumnDefinition } from "../../sql/commands.js";
import { type DataType, StructType, valueKindOf } from "../../types/data-type.js";
import { childTypesOf } from "../../types/type-traits.js";

/** A table that commands can change. Queries that are running keep the rows that they started with. */
export class MemoryTable implements MemorySource {
  readonly kind = "memory";
  readonly schema: StructType;
  private stored: Table | undefined;
  private batches: Batch[] = [];

  /** The partition columns are the last ones. */
  constructor(
    readonly description: string,
    readonly columns: readonly ColumnDefinition[],
    readonly partitionColumnCount = 0,
  ) {
    this.schema = new StructType(
      columns.map(({ name, dataType, nullable }) => ({
        name,
        dataType: withoutLengthLimits(dataType),
        nullable,
      })),
    );
  }

  /** Rows are packed when they are first read, so a run of INSERTs takes linear time. */
  table(): Table {
    if (this.stored === undefined) {
      const kinds = this.columns.map(({ dataType }) => valueKindOf(dataType));
      this.stored = createStoredTable(kinds, this.batches);
      this.batches = [...this.stored.batches];
    }
    return this.stored;
  }

  append(batches: readonly Batch[]): void {
    for (const batch of batches) this.batches.push(batch);
    this.stored = undefined;
  }

  replace(batches: readonly Batch[]): void {
    this.batches = [];
    this.append(batches);
  }
}

/** A table's column takes NULL at every depth, whatever the query that made it promised. */
export function withNullsInside(type: DataType): DataType {
  const nullability = childNullability(type).map(() => true);
  return withChildTypes(type, childTypesOf(type).map(withNullsInside), nullability);
}
