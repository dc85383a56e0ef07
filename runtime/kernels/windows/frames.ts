/** The partitions, peers and frames of sorted rows, a block of positions at a time. Every end is exclusive. */

import type { NumberArray, TypedArray } from "../../columns/storage.js";
import type { Vector } from "../../columns/vector.js";
import { firstIndexWhere } from "../../lists.js";
import { compareNumbers } from "../../ordering.js";
import type { SortKey } from "../sorting/key-words.js";
import type { SortedRows } from "../sorting/radix-sort.js";
import { NEW_PARTITION, NEW_PEERS } from "../sorting/run-sorter.js";

export const BLOCK_ROWS = 2048;

export type Edge =
  | { readonly kind: "partition" | "peers" }
  | { readonly kind: "rows"; readonly offset: number }
  /** Both columns hold numbers, in the order of the input. */
  | { readonly kind: "value"; readonly key: SortKey; readonly boundary: Vector };

export interface FrameEdges {
  readonly lower: Edge;
  readonly upper: Edge;
}

/** Where something starts and ends, for each row of the block. */
export interface Spans {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

export interface ResultArrays {
  readonly values: TypedArray;
  readonly nulls: Uint8Array | null;
}

/** Writes the results of a block. It returns false if it has paused within a long frame, and must be called again. */
export type BlockFiller = (block: Block) => boolean;

/** The stretches between boundaries of at least a given strength. It must be shown every block, or none. */
class Stretches implements Spans {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  private start = 0;
  private end = 0;
  private blockStart = -1;

  constructor(
    private readonly boundaries: Uint8Array,
    private readonly strength: number,
    capacity: number,
  ) {
    this.starts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
  }

  over(from: number, to: number): Spans {
    if (from === this.blockStart) return this;
    const { boundaries, strength, starts, ends } = this;
    let { start, end } = this;
    for (let position = from; position < to; position++) {
      if (position >= end) {
        start = position;
        end = position + 1;
        while (end < boundaries.length && boundaries[end] < strength) end++;
      }
      starts[position - from] = start;
      ends[position - from] = end;
    }
    this.start = start;
    this.end = end;
    this.blockStart = from;
    return this;
  }
}

/** Moves over whole partitions. */
export class Block {
  from: number;
  to: number;
  private readonly partitionStretches: Stretches;
  private readonly peerStretches: Stretches;
  private readonly frameSpans: Spans;

  constructor(
    readonly sorted: SortedRows,
    start: number,
    private readonly end: number,
  ) {
    const capacity = Math.min(BLOCK_ROWS, end - start);
    this.from = this.to = start;
    this.partitionStretches = new Stretches(sorted.boundaries, NEW_PARTITION, capacity);
    this.peerStretches = new Stretches(sorted.boundaries, NEW_PEERS, capacity);
    this.frameSpans = { starts: new Int32Array(capacity), ends: new Int32Array(capacity) };
  }

  advance(): boolean {
    this.from = this.to;
    this.to = Math.min(this.end, this.from + BLOCK_ROWS);
    return this.from < this.to;
  }

  partitions(): Spans {
    return this.partitionStretches.over(this.from, this.to);
  }

  peers(): Spans {
    return this.peerStretches.over(this.from, this.to);
  }

  /** An empty frame ends where it starts. The result holds until the next call. */
  frames({ lower, upper }: FrameEdges): Spans {
    const { starts, ends } = this.frameSpans;
    this.findEdge(lower, false, starts);
    this.findEdge(upper, true, ends);
    for (let index = 0; index < ends.length; index++) ends[index] = Math.max(starts[index], ends[index]);
    return this.frameSpans;
  }

  private findEdge(edge: Edge, isEnd: boolean, target: Int32Array): void {
    if (edge.kind === "rows") return this.offsetEdge(edge.offset + Number(isEnd), target);
    if (edge.kind === "value") return this.valueEdge(edge.key, edge.boundary, isEnd, target);
    const { starts, ends } = edge.kind === "peers" ? this.peers() : this.partitions();
    target.set(isEnd ? ends : starts);
  }

  private offsetEdge(offset: number, target: Int32Array): void {
    const { from, to } = this;
    const { starts, ends } = this.partitions();
    for (let index = 0; index < to - from; index++) {
      target[index] = Math.min(ends[index], Math.max(starts[index], from + index + offset));
    }
  }

  /** Each edge lies near the one before, so it is found by walking from there. */
  private valueEdge(key: SortKey, boundary: Vector, isEnd: boolean, target: Int32Array): void {
    const { from, to } = this;
    const { rows } = this.sorted;
    const { starts, ends } = this.partitions();
    const least = isEnd ? 1 : 0;
    let edge = from;
    for (let index = 0; index < to - from; index++) {
      const row = rows[from + index];
      edge = Math.max(edge, starts[index]);
      if (index === 0) edge = this.searchEdge(key, boundary, row, least, starts[0], ends[0]);
      while (edge > starts[index] && compareToBoundary(key, rows[edge - 1], boundary, row) >= least) edge--;
      while (edge < ends[index] && compareToBoundary(key, rows[edge], boundary, row) < least) edge++;
      target[index] = edge;
    }
  }

  private searchEdge(
    key: SortKey,
    boundary: Vector,
    row: number,
    least: number,
    start: number,
    end: number,
  ): number {
    const isPast = (offset: number): boolean =>
      compareToBoundary(key, this.sorted.rows[start + offset], boundary, row) >= least;
    return start + firstIndexWhere(end - start, isPast);
  }
}

function compareToBoundary(
  { vector, ascending, nullsFirst }: SortKey,
  keyRow: number,
  boundary: Vector,
  row: number,
): number {
  const keyIsNull = vector.nulls === null ? 0 : vector.nulls[keyRow];
  const boundaryIsNull = boundary.nulls === null ? 0 : boundary.nulls[row];
  if (keyIsNull !== 0 || boundaryIsNull !== 0) {
    return nullsFirst ? boundaryIsNull - keyIsNull : keyIsNull - boundaryIsNull;
  }
  const order = compareNumbers((vector.values as NumberArray)[keyRow], (boundary.values as NumberArray)[row]);
  return ascending ? order : 0 - order;
}
