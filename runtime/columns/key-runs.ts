import type { Batch } from "./vector.js";

/**
 * Divides batches, in their order, into runs that share no value of the column. That happens where the column is
 * an integer that rises from batch to batch, as an id or a time often does; otherwise there is one run.
 */
export function disjointRuns(batches: readonly Batch[], ordinal: number): Batch[][] {
  const ranges = batches.map(({ columns: { [ordinal]: key } }) =>
    key.nulls === null ? key : { min: -Infinity, max: Infinity },
  );
  const leastFrom = ranges.map(({ min }) => min);
  for (let index = ranges.length - 2; index >= 0; index--) {
    leastFrom[index] = Math.min(leastFrom[index], leastFrom[index + 1]);
  }

  const runs: Batch[][] = [];
  let greatest = -Infinity;
  batches.forEach((batch, index) => {
    if (index === 0 || greatest < leastFrom[index]) runs.push([]);
    runs[runs.length - 1].push(batch);
    greatest = Math.max(greatest, ranges[index].max);
  });
  return runs;
}
