import { gatherBatches } from "../../../runtime/columns/gather.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import type { Steps } from "../../../runtime/scheduling/steps.js";
import { paced } from "../../../runtime/scheduling/task.js";
import { fixedTable, type TableProvider } from "../../plans/table-provider.js";
import type { StructType } from "../../types/data-type.js";
import { chunkOf } from "./chunks.js";
import { MemorySnapshot } from "./memory-snapshot.js";

/** Rows in memory that no command changes: a program's data, or a cached result. */
export function* fixedRows(
  schema: StructType,
  batches: readonly Batch[],
  description = "in memory",
): Steps<TableProvider> {
  return fixedTable(description, new MemorySnapshot(schema, [yield* chunkOf(schema, batches)]));
}

export async function cachedRows(
  schema: StructType,
  rows: AsyncIterable<Batch>,
  signal: AbortSignal | undefined,
  description?: string,
): Promise<TableProvider> {
  return paced(fixedRows(schema, await gatherBatches(rows), description), signal);
}
