import type { Batch } from "./vector.js";

export async function gatherBatches(batches: AsyncIterable<Batch>): Promise<Batch[]> {
  const gathered: Batch[] = [];
  for await (const batch of batches) gathered.push(batch);
  return gathered;
}
