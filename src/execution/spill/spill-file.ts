import { isNestedPool, type Pool } from "../../../runtime/columns/nested-pool.js";
import { repool } from "../../../runtime/columns/repool.js";
import { asObjects, type Batch, type Vector } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import { type Task, waitFor } from "../../../runtime/scheduling/task.js";
import type { QueryRun } from "../query-run.js";
import type { Extent, ScratchFile } from "./node/disk.js";

export type { Extent };

interface SpilledVector extends Vector {
  readonly storedPool?: string;
}

/** Batches on disk. Close it on every path. */
export class SpillFile {
  private readonly storedPools = new Map<string, Pool>();

  private constructor(
    private readonly run: QueryRun,
    private readonly file: ScratchFile,
  ) {}

  static *open(run: QueryRun): Task<SpillFile> {
    const loading = import("./node/disk.js").catch((cause: unknown) => {
      throw new QueryError(
        "LIMIT_EXCEEDED.MEMORY",
        "The query is over its memoryLimit, with no disk to spill to.",
        { cause },
      );
    });
    const { ScratchFile } = yield* waitFor(loading);
    return new SpillFile(run, new ScratchFile(run.resources.spillDirectory));
  }

  write({ length, columns }: Batch): Extent {
    const spilled = columns.map((vector): SpilledVector => {
      const { pool } = vector;
      if (pool === null) return vector;
      if (!pool.isStored) return isNestedPool(pool) ? asObjects(vector) : repool([vector])[0];
      this.storedPools.set(pool.id, pool);
      return { ...vector, pool: null, storedPool: pool.id };
    });
    const extent = this.file.append({ length, columns: spilled });
    this.run.memory.spilledBytes += extent.length;
    return extent;
  }

  read(extent: Extent): Batch {
    const { length, columns } = this.file.read(extent) as { length: number; columns: SpilledVector[] };
    const withPool = ({ kind, values, nulls, pool, min, max, storedPool }: SpilledVector): Vector => ({
      kind,
      values,
      nulls,
      pool: storedPool === undefined ? pool : (this.storedPools.get(storedPool) as Pool),
      min,
      max,
    });
    return { length, columns: columns.map(withPool) };
  }

  close(): void {
    this.file.close();
  }
}
