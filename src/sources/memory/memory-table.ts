import { createStoredTableInSteps } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import { type Steps, withoutPause } from "../../../runtime/scheduling/steps.js";
import { childNullability, withChildTypes, withoutLengthLimits } from "../../functions/casts/rules.js";
import type { TableProvider, TableSnapshot } from "../../plans/table-provider.js";
import type { ColumnDefinition } from "../../sql/commands.js";
import { type DataType, StringType, StructType, valueKindOf } from "../../types/data-type.js";
import { childTypesOf } from "../../types/type-traits.js";
import { MemorySnapshot } from "./memory-snapshot.js";

/** A table that commands can change. Queries that are running keep the rows that they started with. */
export class MemoryTable implements TableProvider {
  readonly schema: StructType;
  private stored: TableSnapshot | undefined;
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
        dataType: queriedType(dataType),
        nullable,
      })),
    );
  }

  /** Rows are packed when they are first read, so a run of INSERTs takes linear time. */
  get lastSeen(): TableSnapshot {
    return this.stored ?? withoutPause(this.pack());
  }

  snapshot(): TableSnapshot {
    return this.lastSeen;
  }

  /** Lets a command that has brought many rows pack them in steps. Rows that come meanwhile make it void. */
  *pack(): Steps<TableSnapshot> {
    const { batches } = this;
    const { length } = batches;
    const kinds = this.columns.map(({ dataType }) => valueKindOf(dataType));
    const table = yield* createStoredTableInSteps(kinds, batches);
    const snapshot = new MemorySnapshot(this.schema, [table]);
    if (this.batches === batches && batches.length === length) {
      this.stored = snapshot;
      this.batches = [...table.batches];
    }
    return snapshot;
  }

  /** Whether these rows, just appended, are enough of the table that packing each time stays linear. */
  isMostly(appended: readonly Batch[]): boolean {
    return 2 * rowCountOf(appended) > rowCountOf(this.batches);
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

function rowCountOf(batches: readonly Batch[]): number {
  return batches.reduce((count, { length }) => count + length, 0);
}

function queriedType(type: DataType): DataType {
  if (type.kind !== "string") return withoutLengthLimits(type);
  return new StringType(undefined, type.limit?.kind === "char" ? type.limit.length : type.paddedTo);
}

/** A column made from a query's: CHAR where that was, and open to NULL at every depth. */
export function storedType(type: DataType): DataType {
  if (type.kind === "string" && type.paddedTo !== undefined) {
    return new StringType({ kind: "char", length: type.paddedTo });
  }
  const nullability = childNullability(type).map(() => true);
  return withChildTypes(type, childTypesOf(type).map(storedType), nullability);
}
