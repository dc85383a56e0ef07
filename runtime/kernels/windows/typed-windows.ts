/** Evaluates window functions in typed arrays, over runs of whole partitions that threads can share. */
import { Lease } from "../../columns/lease.js";
import type { NumberArray } from "../../columns/storage.js";
import type { SortedRows } from "../sorting/radix-sort.js";
import { NEW_PARTITION } from "../sorting/run-sorter.js";
import { type Divider, type Divisible, ROWS_PER_STEP, type Work } from "../sorting/pieces.js";
import { CountedRows } from "./counted-rows.js";
import { type FrameAggregate, openAggregate } from "./frame-aggregates.js";
import { type FrameExtreme, openExtreme } from "./frame-extremes.js";
import { Block, type BlockFiller, type FrameEdges, type ResultArrays } from "./frames.js";
import { type LongAggregate, openLongAggregate } from "./long-aggregates.js";
import { pickBlock, type Picking, rankBlock, type Ranking } from "./positions.js";

export interface TypedWindow {
  readonly computes: Ranking | Picking | FrameAggregate | LongAggregate | FrameExtreme;
  readonly edges: FrameEdges;
  /** 1 for each row that the function passes over, in the order of the input. */
  readonly skipped: Uint8Array | null;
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

function* fillRange(window: TypedWindow, sorted: SortedRows, start: number, end: number): Work {
  const lease = new Lease();
  const counted = yield* CountedRows.among(sorted.rows.subarray(start, end), start, window.skipped, lease);
  const fill = yield* open(window, counted, lease);
  for (const block = new Block(sorted, start, end); block.advance(); yield) {
    while (!fill(block)) yield;
  }
  lease.end();
}

function* open(
  { computes, edges, results }: TypedWindow,
  counted: CountedRows,
  lease: Lease,
): Work<BlockFiller> {
  switch (computes.kind) {
    case "aggregate":
      return yield* openAggregate(computes, edges, counted, results, lease);
    case "longAggregate":
      return yield* openLongAggregate(computes, edges, counted, results, lease);
    case "extreme":
      return yield* openExtreme(computes, edges, counted, results, lease);
    case "shift":
    case "inFrame":
      return (block) => {
        pickBlock(computes, edges, block, counted, results.values as Int32Array);
        return true;
      };
    default:
      return (block) => {
        rankBlock(computes, block, results.values as NumberArray);
        return true;
      };
  }
}
