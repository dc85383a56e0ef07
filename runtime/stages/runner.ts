import { batchBytes } from "../columns/footprint.js";
import type { Batch } from "../columns/vector.js";
import { GroupTable, type GroupTableSpec } from "./group-table.js";
import { RowBuffer, type RowBufferSpec } from "./row-buffer.js";
import { uniformBatch, uniformList } from "./shapes.js";
import { MORSEL_ROWS, type StageState } from "./state.js";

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

/** What one state hands over. No group appears twice in a part. */
export type Part = readonly Batch[];

/** The unit of work that a thread takes: some rows of one batch. */
export interface Morsel {
  readonly batch: Batch;
  readonly start: number;
  readonly end: number;
  readonly firstRow: number;
}

const FIRST_SLICE_ROWS = 16;

const TELLING_ROWS = 512;
const SLICE_MILLISECONDS = 4;

/** Feeds a stage in slices short enough that its thread stays responsive, however costly a row is. */
export class StageRunner {
  isFull = false;
  /** Over the latest slice that was long enough to tell. */
  millisecondsPerRow = 0;

  private state: StageState | undefined;
  private parts: Part[] = [];
  private partBytes = 0;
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

  /** Roughly the memory of all that has not been handed over. */
  get byteLength(): number {
    return this.partBytes + (this.state?.byteLength ?? 0);
  }

  /** Runs one slice, and returns the row from which to go on. */
  runSlice(morsel: Morsel, start: number): number {
    const { batch, firstRow } = morsel;
    const end = Math.min(morsel.end, start + this.sliceRows);
    const state = (this.state ??= createState(this.spec));
    state.reserve(end - start);
    if (this.current?.source !== batch) this.current = { source: batch, uniform: uniformBatch(batch) };
    const began = performance.now();
    const stopped = this.stage(this.references, this.current.uniform, start, end, firstRow, state);
    const elapsed = performance.now() - began;

    if (elapsed > 2 * SLICE_MILLISECONDS) this.sliceRows = Math.ceil(this.sliceRows / 2);
    else if (elapsed < SLICE_MILLISECONDS) this.sliceRows = Math.min(MORSEL_ROWS, 2 * this.sliceRows);
    if (end - start >= TELLING_ROWS || elapsed > 1) this.millisecondsPerRow = elapsed / (end - start);
    this.isFull = stopped === STAGE_IS_FULL;
    if (stopped === morsel.end && state.isOutgrown) this.finishState();
    return this.isFull ? morsel.end : stopped;
  }

  /** Hands over the rows that are complete. */
  drain(): Part[] {
    const parts = [...this.parts, this.state?.drain() ?? []].filter((part) => part.length > 0);
    this.parts = [];
    this.partBytes = 0;
    return parts;
  }

  /** Hands over everything. Further rows go to a new state. */
  finish(): Part[] {
    this.finishState();
    return this.drain();
  }

  private finishState(): void {
    const part = this.state?.finish() ?? [];
    this.state = undefined;
    this.parts.push(part);
    for (const batch of part) this.partBytes += batchBytes(batch);
  }
}

function createState(spec: StateSpec): StageState {
  return spec.kind === "rows" ? new RowBuffer(spec) : new GroupTable(spec);
}
