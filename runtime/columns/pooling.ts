/** When strings move into a new pool. Computed ones start without one, as JavaScript strings. */
import { repool } from "./repool.js";
import { PoolBuilder } from "./string-pool.js";
import type { Batch, Vector } from "./vector.js";

/** A full collection pauses for each string on the heap. */
const MAX_ROWS_WITH_UNPOOLED_STRINGS = 2 ** 17;
/** A longer dictionary is not made without a pause. */
const MAX_DICTIONARY_ROWS = 2 ** 17;
const MIN_READS_PER_ROW = 3;

/** The batch as it is best kept among `rowsKept` rows. */
export function fitToKeep(batch: Batch, rowsKept: number): Batch {
  if (rowsKept < MAX_ROWS_WITH_UNPOOLED_STRINGS) return batch;
  return { ...batch, columns: batch.columns.map((vector) => (isUnpooled(vector) ? pooled(vector) : vector)) };
}

export async function gatherBatches(batches: AsyncIterable<Batch>): Promise<Batch[]> {
  const gathered: Batch[] = [];
  let rows = 0;
  for await (const batch of batches) {
    gathered.push(fitToKeep(batch, rows));
    rows += batch.length;
  }
  return gathered;
}

/** A column that will be read about `reads` times in all. In a dictionary, its strings group and compare as integers. */
export function fitToReread(vector: Vector, reads: number): Vector {
  const { kind, pool, values } = vector;
  const pays = values.length <= MAX_DICTIONARY_ROWS && reads >= MIN_READS_PER_ROW * values.length;
  return pays && kind === "string" && pool?.distinct !== true ? repool([vector])[0] : vector;
}

function isUnpooled({ kind, pool }: Vector): boolean {
  return kind === "string" && pool === null;
}

function pooled(vector: Vector): Vector {
  const { values, nulls } = vector;
  const builder = new PoolBuilder(false);
  const codes = new Int32Array(values.length);
  for (let row = 0; row < codes.length; row++) {
    if (nulls === null || nulls[row] === 0) codes[row] = builder.addString(values[row] as string);
  }
  return { ...vector, values: codes, pool: builder.finish() };
}
