import { selectColumns, type Table } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import type { ScanRequest, TableSnapshot, TableStatistics } from "../../plans/table-provider.js";
import type { StructType } from "../../types/data-type.js";

/** Rows in memory, as chunks that never change. Each has its own layouts, ranges and string pools. */
export class MemorySnapshot implements TableSnapshot {
  readonly statistics: TableStatistics;

  constructor(
    readonly schema: StructType,
    readonly chunks: readonly Table[],
  ) {
    this.statistics = { rowCount: chunks.reduce((rows, chunk) => rows + chunk.rowCount, 0) };
  }

  async *scan({ columns }: ScanRequest): AsyncIterable<Batch> {
    for (const chunk of this.chunks) yield* selectColumns(chunk, columns).batches;
  }
}
