/** Evaluates window functions in typed arrays, over runs of whole partitions that threads can share. */
import { Lease } from "../../columns/lease.js";
import type { SortedRows } from "../sorting/radix-sort.js";
import { NEW_PARTITION } from "../sorting/run-sorter.js";
import { type Divider, type Divisible, ROWS_PER_STEP, type Work } from "../sorting/pieces.js";
import { type FrameAggregate, FrameAggregator, type ResultArrays } from "./frame-aggregates.js";
import { Block, type FrameEdges } from "./frames.js";
import { pickBlock, type Picking, rankBlock, type Ranking } from "./positions.js";

export interface TypedWindow {
  readonly computes: Ranking | Picking | FrameAggregate;
  readonly edges: FrameEdges;
  /** Filled in the order of the sorted rows. */
  readonly results: ResultArrays;
}

interface WindowJob {
  readonly windows: readonly TypedWindow[];
  readonly sorted: SortedRows;
  /** Piece `n` reaches from `cuts[n]` to `cuts[n + 1]`. */
  readonly cuts: readonly number[];
}

export function* fillWindows(windows: readonly TypedWindow[], sorted: SortedRows, divide: Divider): Work {
  if (windows.length === 0) return;
  const { boundaries } = sorted;
  const cuts = [0];
  for (let cut = 0; cut < boundaries.length; cuts.push(cut)) {
    const next = boundaries.indexOf(NEW_PARTITION, cut + ROWS_PER_STEP);
    cut = next < 0 ? boundaries.length : next;
  }
  yield* divide(FILL_PARTITIONS, { windows, sorted, cuts }, cuts.length - 1);
}

export const FILL_PARTITIONS: Divisible<WindowJob> = {
  name: "fillPartitions",
  open: ({ windows, sorted, cuts }) =>
    function* (piece) {
      for (const window of windows) yield* fillRange(window, sorted, cuts[piece], cuts[piece + 1]);
    },
};

function* fillRange(
  { computes, edges, results }: TypedWindow,
  sorted: SortedRows,
  start: number,
  end: number,
): Work {
  const block = new Block(sorted, start, end);
  if (computes.kind === "aggregate") {
    const lease = new Lease();
    const aggregator = new FrameAggregator(computes, start, end, lease);
    yield* aggregator.gather(sorted.rows);
    while (block.advance()) {
      yield* aggregator.aggregateBlock(block, block.frames(edges), results);
      yield;
    }
    return lease.end();
  }
  while (block.advance()) {
    if (computes.kind === "shift" || computes.kind === "inFrame") {
      pickBlock(computes, edges, block, results.values as Int32Array);
    } else rankBlock(computes, block, results.values);
    yield;
  }
}
