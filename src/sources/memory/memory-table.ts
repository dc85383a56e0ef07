import { gatherBatches } from "../../../runtime/columns/gather.js";
import type { Table } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import { withoutPause } from "../../../runtime/scheduling/steps.js";
import { paced } from "../../../runtime/scheduling/task.js";
import { childNullability, withChildTypes, withoutLengthLimits } from "../../functions/casts/rules.js";
import type {
  CommitRequest,
  ProviderContext,
  StagedWrite,
  WritableTable,
} from "../../plans/table-provider.js";
import type { ColumnDefinition } from "../../sql/commands.js";
import { type DataType, StringType, StructType } from "../../types/data-type.js";
import { childTypesOf } from "../../types/type-traits.js";
import { chunkOf, withChunk } from "./chunks.js";
import { MemorySnapshot } from "./memory-snapshot.js";

/** A table that commands can change. Each commit makes a new snapshot, which shares the chunks that stay. */
export class MemoryTable implements WritableTable {
  readonly schema: StructType;
  lastSeen: MemorySnapshot;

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
    this.lastSeen = new MemorySnapshot(this.schema, [withoutPause(chunkOf(this.schema, []))]);
  }

  snapshot(): MemorySnapshot {
    return this.lastSeen;
  }

  async stage(rows: AsyncIterable<Batch>, { signal }: Pick<ProviderContext, "signal">): Promise<StagedWrite> {
    const chunk = await paced(chunkOf(this.schema, await gatherBatches(rows)), signal);
    this.requireNoNulls(chunk);
    return { commit: (request) => this.commit(chunk, request, signal) };
  }

  private async commit(
    chunk: Table,
    { mode, basis }: CommitRequest,
    signal: AbortSignal | undefined,
  ): Promise<boolean> {
    const before = this.lastSeen;
    const chunks =
      mode === "append" ? await paced(withChunk(this.schema, before.chunks, chunk), signal) : [chunk];
    if (this.lastSeen !== (basis ?? before)) return false;
    if (chunks !== before.chunks) this.lastSeen = new MemorySnapshot(this.schema, chunks);
    return true;
  }

  private requireNoNulls({ batches }: Table): void {
    const violated = this.columns.find(
      ({ nullable }, position) =>
        !nullable && batches.some((batch) => batch.columns[position].nulls?.includes(1)),
    );
    if (violated === undefined) return;
    throw new QueryError(
      "NOT_NULL_ASSERT_VIOLATION",
      `The column \`${violated.name}\` of ${this.description} cannot be NULL.`,
    );
  }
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
