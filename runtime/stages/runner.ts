import { batchBytes } from "../columns/footprint.js";
import type { Batch } from "../columns/vector.js";
import { startSlice } from "../scheduling/slice-clock.js";
import type { Steps } from "../scheduling/steps.js";
import { ClusterTable, type ClusterTableSpec } from "./cluster-table.js";
import { GroupTable, type GroupTableSpec } from "./group-table.js";
import { RowBuffer, type RowBufferSpec } from "./row-buffer.js";
import { uniformBatch, uniformList } from "./shapes.js";
import { MORSEL_ROWS, type StageState } from "./state.js";

export type StateSpec = RowBufferSpec | GroupTableSpec | ClusterTableSpec;

/**
 * A generated stage. It processes the batch from row `start`, and returns the row at which it stopped: `end`,
 * or an earlier one after much work, or `STAGE_IS_FULL`. `firstRow` is the batch's position in its table.
 * A stage in which one row can take long is a generator, which also pauses in the middle of such a row.
 */
export type StageFunction<State = StageState> = (
  references: readonly unknown[],
  batch: Batch,
  start: number,
  end: number,
  firstRow: number,
  state: State,
) => number | Steps<number>;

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

/** What one thread needs to run its share of a stage. */
export interface Assignment {
  readonly stage: StageFunction;
  readonly references: readonly unknown[];
  readonly spec: StateSpec;
  /** The memory at which the runner stops, so that what it holds can be handed over. */
  readonly stateBytes: number;
  nextMorsel(): Morsel | undefined;
}

const FIRST_SLICE_ROWS = 16;
const SLICE_MILLISECONDS = 4;
/** A pause passes through every operator above the stage, which costs as much as a thousand simple rows. */
const STRETCH_MILLISECONDS = 0.5;

/** Feeds a stage in slices short enough that its thread stays responsive, however costly a row is. */
export class StageRunner {
  /** No morsel is left, or the stage wants no more rows, or has failed. */
  isDone = false;
  /** To be raised after the rows before it have been handed over, since those may be all that a LIMIT needs. */
  failure: { readonly error: unknown } | undefined = undefined;

  /** Over the latest stretch. */
  millisecondsPerRow = 0;
  private state: StageState | undefined;
  private parts: Part[] = [];
  private partBytes = 0;
  private sliceRows = FIRST_SLICE_ROWS;
  private readonly references: readonly unknown[];
  private morsel: Morsel | undefined = undefined;
  private row = 0;
  /** The call of the stage, while it rests in the middle of a row. It holds the state, which must be left alone. */
  private paused: Steps<number> | undefined = undefined;
  private current: { readonly source: Batch; readonly uniform: Batch } | undefined = undefined;

  constructor(private readonly assignment: Assignment) {
    this.references = uniformList(assignment.references);
    this.state = createState(assignment.spec);
  }

  get isBetweenMorsels(): boolean {
    return this.morsel === undefined;
  }

  get groupCount(): number {
    return this.state instanceof GroupTable ? this.state.count : 0;
  }

  get isOverLimit(): boolean {
    if (this.paused !== undefined) return false;
    return this.partBytes + (this.state?.byteLength ?? 0) >= this.assignment.stateBytes;
  }

  /** Runs at least one slice, and more while they are quick. */
  runStretch(): void {
    try {
      this.runSlices();
    } catch (error) {
      this.failure = { error };
      this.paused = undefined;
      this.isDone = true;
      // Groups that lack some of their rows are of no use.
      if (this.assignment.spec.kind !== "rows") this.state = undefined;
    }
  }

  private runSlices(): void {
    const began = performance.now();
    let now = began;
    let rows = 0;
    do {
      const morsel = this.morsel ?? this.takeMorsel();
      if (morsel === undefined) break;
      const sliceBegan = now;
      startSlice(now);
      rows += this.runSlice(morsel);
      now = performance.now();
      if (now - sliceBegan > 2 * SLICE_MILLISECONDS) this.sliceRows = Math.ceil(this.sliceRows / 2);
      else if (now - sliceBegan < SLICE_MILLISECONDS) {
        this.sliceRows = Math.min(MORSEL_ROWS, 2 * this.sliceRows);
      }
    } while (!this.isDone && now - began < STRETCH_MILLISECONDS && !this.isOverLimit);
    if (rows > 0) this.millisecondsPerRow = (now - began) / rows;
  }

  private takeMorsel(): Morsel | undefined {
    const morsel = (this.morsel = this.assignment.nextMorsel());
    this.isDone = morsel === undefined;
    this.row = morsel?.start ?? 0;
    return morsel;
  }

  /** Returns how many rows it got through. */
  private runSlice(morsel: Morsel): number {
    const { row: start } = this;
    const { end: morselEnd } = morsel;
    const state = (this.state ??= createState(this.assignment.spec));
    const call = this.paused ?? this.callStage(morsel, state);
    const stopped = typeof call === "number" ? call : call.next().value;
    this.paused = stopped === undefined ? (call as Steps<number>) : undefined;
    if (stopped === undefined) return 0;

    this.isDone = stopped === STAGE_IS_FULL;
    this.row = this.isDone ? morselEnd : stopped;
    if (this.row === morselEnd) {
      this.morsel = undefined;
      if (state.isOutgrown) this.finishState();
    }
    return this.row - start;
  }

  private callStage({ batch, firstRow, end: morselEnd }: Morsel, state: StageState): number | Steps<number> {
    const end = Math.min(morselEnd, this.row + this.sliceRows);
    if (this.current?.source !== batch) {
      const rows = state instanceof ClusterTable ? state.open(firstRow) : batch;
      this.current = { source: batch, uniform: uniformBatch(rows) };
    }
    state.reserve(end - this.row);
    return this.assignment.stage(this.references, this.current.uniform, this.row, end, firstRow, state);
  }

  /** Hands over the rows that are complete. */
  drain(): Part[] {
    if (this.paused !== undefined) return [];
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

/** Runs a stage whose state needs no upkeep over all of a morsel. It pauses wherever the stage stops early. */
export function* runThrough<State>(
  stage: StageFunction<State>,
  references: readonly unknown[],
  { batch, start, end, firstRow }: Morsel,
  state: State,
): Steps<void> {
  const [uniformReferences, uniform] = [uniformList(references), uniformBatch(batch)];
  for (let row = start; row < end;) {
    startSlice(performance.now());
    const call = stage(uniformReferences, uniform, row, end, firstRow, state);
    row = typeof call === "number" ? call : yield* inSlices(call);
    yield;
  }
}

function* inSlices(call: Steps<number>): Steps<number> {
  let step = call.next();
  for (; step.done !== true; step = call.next()) {
    yield;
    startSlice(performance.now());
  }
  return step.value;
}

function createState(spec: StateSpec): StageState {
  if (spec.kind === "rows") return new RowBuffer(spec);
  return "clusters" in spec ? new ClusterTable(spec) : new GroupTable(spec);
}
