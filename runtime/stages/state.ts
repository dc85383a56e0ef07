import type { Pool } from "../columns/nested-pool.js";
import type { Storage } from "../columns/storage.js";
import type { Batch } from "../columns/vector.js";
import type { ValueKind } from "../values.js";

/** The usual size of the unit of work that a thread takes, and the most rows of one call of a stage. */
export const MORSEL_ROWS = 16_384;

/** Where one thread's run of a stage puts its rows. Generated code writes straight into its arrays. */
export interface StageState {
  /** Makes room for what this many more input rows can produce, where each produces at most one row. */
  reserve(rows: number): void;
  /** Hands over the rows that are complete. */
  drain(): Batch[];
  /** Hands over every row that is left. The state is not used again. */
  finish(): Batch[];
  /** Roughly the memory that it holds. */
  readonly byteLength: number;
  /** Whether the next morsel is better off with a new state. */
  readonly isOutgrown: boolean;
}

/** A column that a stage writes. A string without a `pool` goes into a new one. */
export interface OutputColumn {
  readonly kind: ValueKind;
  readonly storage: Storage;
  readonly nullable: boolean;
  readonly pool: Pool | null;
}
