import { type Batch, sliceBatch } from "../../../runtime/columns/vector.js";

/** Reads all the batches, and keeps no more of them than hold the last `count` rows. */
export async function* lastRows(batches: AsyncIterable<Batch>, count: number): AsyncGenerator<Batch> {
  const kept: Batch[] = [];
  let excess = -count;
  for await (const batch of batches) {
    kept.push(batch);
    excess += batch.length;
    while (kept.length > 0 && kept[0].length <= excess) excess -= kept.shift()!.length;
  }
  if (excess > 0) kept[0] = sliceBatch(kept[0], excess, kept[0].length);
  yield* kept;
}
