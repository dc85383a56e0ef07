/** A full collection pauses for each string on the heap, so many rows keep their computed strings as bytes. */
import { PoolBuilder } from "../../runtime/columns/string-pool.js";
import type { Batch, Vector } from "../../runtime/columns/vector.js";

const MAX_ROWS_WITH_LOOSE_STRINGS = 2 ** 17;

/** The batch as it is best kept among `rowsKept` rows. */
export function fitToKeep(batch: Batch, rowsKept: number): Batch {
  if (rowsKept < MAX_ROWS_WITH_LOOSE_STRINGS) return batch;
  const isLoose = ({ kind, pool }: Vector): boolean => kind === "string" && pool === null;
  return { ...batch, columns: batch.columns.map((vector) => (isLoose(vector) ? pooled(vector) : vector)) };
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
