/** Window functions that depend only on where rows stand. Each writes one block of its result. */
import type { NumberArray } from "../../columns/storage.js";
import { NEW_PARTITION, TIE } from "../sorting/run-sorter.js";
import type { CountedRows } from "./counted-rows.js";
import type { Block, FrameEdges } from "./frames.js";

export type Ranking =
  | { readonly kind: "rowNumber" | "rank" | "denseRank" | "percentRank" | "cumeDist" }
  | { readonly kind: "ntile"; readonly buckets: number };

/** These give the number of the input row that has their value, or `NO_ROW`. */
export type Picking = (
  | { readonly kind: "shift"; readonly offset: number }
  /** Counted from 0 at the frame's first row, or from -1 at its last. */
  | { readonly kind: "inFrame"; readonly index: number }
) & { readonly skipsNulls?: boolean };

export const NO_ROW = -1;

export function rankBlock(ranking: Ranking, block: Block, results: NumberArray): void {
  if (ranking.kind === "denseRank") return denseRanks(block, results as Int32Array);
  if (ranking.kind === "percentRank" || ranking.kind === "cumeDist") {
    return shares(ranking.kind === "cumeDist", block, results as Float64Array);
  }
  const { from, to } = block;
  const { starts, ends } = block.partitions();
  const ranks = results as Int32Array;
  if (ranking.kind === "ntile") {
    for (let index = 0; index < to - from; index++) {
      ranks[from + index] = bucketOf(
        from + index - starts[index],
        ends[index] - starts[index],
        ranking.buckets,
      );
    }
  } else if (ranking.kind === "rank") {
    const peers = block.peers().starts;
    for (let index = 0; index < to - from; index++) ranks[from + index] = peers[index] - starts[index] + 1;
  } else {
    for (let index = 0; index < to - from; index++) ranks[from + index] = from + index - starts[index] + 1;
  }
}

/** Buckets are numbered from 1 and differ in size by one row at most, the larger first. */
export function bucketOf(row: number, size: number, buckets: number): number {
  const smallSize = Math.floor(size / buckets);
  const largeBuckets = size % buckets;
  const rowsInLarge = largeBuckets * (smallSize + 1);
  return 1 + Math.floor(row < rowsInLarge ? row / (smallSize + 1) : (row - largeBuckets) / smallSize);
}

function denseRanks({ from, to, sorted: { boundaries } }: Block, ranks: Int32Array): void {
  for (let position = from; position < to; position++) {
    const boundary = boundaries[position];
    ranks[position] = boundary === NEW_PARTITION ? 1 : ranks[position - 1] + Number(boundary !== TIE);
  }
}

function shares(includesPeers: boolean, block: Block, results: Float64Array): void {
  const { from, to } = block;
  const { starts, ends } = block.partitions();
  const counted = includesPeers ? block.peers().ends : block.peers().starts;
  for (let index = 0; index < to - from; index++) {
    const size = ends[index] - starts[index];
    results[from + index] = (counted[index] - starts[index]) / (includesPeers ? size : Math.max(1, size - 1));
  }
}

export function pickBlock(
  picking: Picking,
  edges: FrameEdges,
  block: Block,
  counted: CountedRows,
  sources: Int32Array,
): void {
  const { from, to } = block;
  const { rows } = counted;
  const isShift = picking.kind === "shift";
  const { starts, ends } = counted.within(isShift ? block.partitions() : block.frames(edges), to - from);
  const offset = isShift ? picking.offset : picking.index;
  const anchors = offset < 0 ? ends : starts;
  // A later row is counted from past the current one, which may itself be skipped.
  const past = offset > 0 ? 1 : 0;
  for (let index = 0; index < to - from; index++) {
    const picked = (isShift ? counted.before(from + index + past) - past : anchors[index]) + offset;
    sources[from + index] = picked >= starts[index] && picked < ends[index] ? rows[picked] : NO_ROW;
  }
}
