import type { ByteSink } from "../../codecs/byte-sink.js";

/** The values of a column chunk that are not NULL, each known by its position. Only one may be in use at a time. */
export interface ChunkValues {
  readonly count: number;
  /** Values that are stored alike are equal, so 0 and -0 are not. */
  equal(left: number, right: number): boolean;
  hash(position: number): number;
  /** What `writePlain` would write. */
  plainBytes(positions: Int32Array): number;
  writePlain(positions: Int32Array, sink: ByteSink): void;
  /** Of some values, at least one; undefined if they have no order that all readers agree on. */
  extremes(positions: Int32Array): Extremes | undefined;
  /** A statistic that is at most, or at least, the value; undefined if none is short enough. */
  bound(position: number, side: Side): Bound | undefined;
}

/** Positions. */
export interface Extremes {
  readonly least: number;
  readonly greatest: number;
}

export type Side = "lower" | "upper";

export interface Bound {
  readonly bytes: Uint8Array;
  readonly isExact: boolean;
}
