import type { Lease } from "../../columns/lease.js";

/** Links the build rows that have the same key. Rows are added last first, so that a chain gives them in order. */
export interface Chains {
  /** The next row with the same key, or -1. */
  readonly next: Int32Array;
  /** How many rows follow each row in its chain. */
  readonly lengths: Int32Array;
}

export function createChains(rowCount: number, lease: Lease): Chains {
  return { next: lease.uninitialized("int32", rowCount).fill(-1), lengths: lease.zeros("int32", rowCount) };
}

/** Puts a row in front of another, and returns the length of their chain. */
export function link({ next, lengths }: Chains, row: number, following: number): number {
  next[row] = following;
  lengths[row] = lengths[following] + 1;
  return lengths[row] + 1;
}
