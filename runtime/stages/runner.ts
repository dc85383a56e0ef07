import type { Batch } from "../columns/vector.js";
import { GroupTable, type GroupTableSpec } from "./group-table.js";
import { RowBuffer, type RowBufferSpec } from "./row-buffer.js";
import { uniformBatch, uniformList } from "./shapes.js";
import type { StageState } from "./state.js";

export type StateSpec = RowBufferSpec | GroupTableSpec;

/**
 * A generated stage. It processes the batch from row `start`, and returns the row at which it stopped: `end`,
 * or an earlier one after much work, or `STAGE_IS_FULL`. `firstRow` is the batch's position in its table.
 */
export type StageFunction<State = StageState> = (
  references: readonly unknown[],
  batch: Batch,
  start: number,
  end: number,
  firstRow: number,
  state: State,
) => number;

export const STAGE_IS_FULL = -1;

/** The unit of work that a thread takes: some rows of one batch. */
export interface Morsel {
  readonly batch: Batch;
  readonly start: number;
  readonly end: number;
  readonly firstRow: number;
}

const FIRST_SLICE_ROWS = 16;
export const MORSEL_ROWS = 16_384;
const TELLING_ROWS = 512;
const SLICE_MILLISECONDS = 4;

/** Feeds a stage in slices short enough that its thread stays responsive, however costly a row is. */
export class StageRunner {
  state: StageState;
  isFull = false;
  /** Over the latest slice that was long enough to tell. */
  millisecondsPerRow = 0;
  private sliceRows = FIRST_SLICE_ROWS;
  private readonly references: readonly unknown[];
  private current: { readonly source: Batch; readonly uniform: Batch } | undefined;

  constructor(
    private readonly stage: StageFunction,
    references: readonly unknown[],
    private readonly spec: StateSpec,
  ) {
    this.references = uniformList(references);
    this.state = createState(spec);
  }

  /** Runs one slice, and returns the row from which to go on. */
  runSlice(morsel: Morsel, start: number): number {
    const { batch, firstRow } = morsel;
    const end = Math.min(morsel.end, start + this.sliceRows);
    this.state.reserve(end - start);
    if (this.current?.source !== batch) this.current = { source: batch, uniform: uniformBatch(batch) };
    const began = performance.now();
    const stopped = this.stage(this.references, this.current.uniform, start, end, firstRow, this.state);
    const elapsed = performance.now() - began;

    if (elapsed > 2 * SLICE_MILLISECONDS) this.sliceRows = Math.ceil(this.sliceRows / 2);
    else if (elapsed < SLICE_MILLISECONDS) this.sliceRows = Math.min(MORSEL_ROWS, 2 * this.sliceRows);
    if (end - start >= TELLING_ROWS || elapsed > 1) this.millisecondsPerRow = elapsed / (end - start);
    this.isFull = stopped === STAGE_IS_FULL;
    return this.isFull ? morsel.end : stopped;
  }

  /** Hands over everything so far, and goes on with an empty state. */
  restart(): Batch[] {
    const batches = this.state.finish();
    this.state = createState(this.spec);
    return batches;
  }
}

function createState(spec: StateSpec): StageState {
  return spec.kind === "rows" ? new RowBuffer(spec) : new GroupTable(spec);
}
