import type { Lease } from "../../columns/lease.js";
import { firstIndexWhere } from "../../lists.js";
import { inSteps, type Work } from "../sorting/pieces.js";
import type { Clusters } from "./clustering.js";

/**
 * Undoes the clustering for some rows of the new table, whose rising positions are given.
 * Returns their indexes in `positions`, in the order that they had in the old table.
 */
export function* inOldOrder(
  { clusterOf, starts }: Clusters,
  positions: Int32Array,
  lease: Lease,
): Work<Int32Array> {
  const order = lease.uninitialized("int32", positions.length);
  const nextIndex = starts.map((start) =>
    firstIndexWhere(positions.length, (index) => positions[index] >= start),
  );
  // For each cluster, how many more of its rows go by before one is wanted.
  const gaps = nextIndex.map((index, cluster) => (positions[index] ?? -1) - starts[cluster]);
  const walk = { clusterOf, positions, nextIndex, gaps, order, count: 0 };
  yield* inSteps(0, clusterOf.length, (start, end) => pickRows(walk, start, end));
  return order;
}

type Walk = Pick<Clusters, "clusterOf"> &
  Record<"positions" | "nextIndex" | "gaps" | "order", Int32Array> & { count: number };

function pickRows(walk: Walk, start: number, end: number): void {
  const { clusterOf, positions, nextIndex, gaps, order } = walk;
  let { count } = walk;

  for (let row = start; row < end; row++) {
    const cluster = clusterOf[row];
    if (gaps[cluster]-- !== 0) continue;
    const index = nextIndex[cluster]++;
    order[count++] = index;
    if (index + 1 < positions.length) gaps[cluster] = positions[index + 1] - positions[index] - 1;
  }
  walk.count = count;
}
