import type { Listing } from "../../codegen/builder.js";
import { compile, isCompiled } from "../../codegen/compile.js";
import type { Table } from "../../runtime/columns/table.js";
import type { Batch } from "../../runtime/columns/vector.js";
import { QueryError } from "../../runtime/errors.js";
import { appendingTo, asSubtask, type Task } from "../../runtime/scheduling/task.js";
import { runThrough, type StageFunction, type StateSpec } from "../../runtime/stages/runner.js";
import { MORSEL_ROWS } from "../../runtime/stages/state.js";
import type { SnapshotLookup } from "../plans/table-provider.js";
import type { Settings } from "../types/settings.js";
import { MemoryBudget } from "./memory.js";
import type { PhysicalPlan } from "./operators/physical-plan.js";
import { QueryMetrics } from "./query-report.js";
import type { Resources } from "./resources.js";
import { type GeneratedStage, generateStage } from "./stages/generate-stage.js";
import { fanOutOf, type Pipeline, type Sink, type StageEnd } from "./stages/pipeline.js";
import { morselsOf, StageScheduler } from "./threads/scheduler.js";

/** What the stages that end in one operator did. */
export interface StageRecord {
  /** By their source. */
  readonly listings: Map<string, Listing>;
  rowsIn: number;
  rowsOut: number;
  milliseconds: number;
  threads: number;
}

export interface RunContext {
  readonly resources: Resources;
  readonly settings: Settings;
  readonly snapshotOf: SnapshotLookup;
  readonly signal?: AbortSignal | undefined;
  /** Generate each stage's code, but run nothing. */
  readonly isPreview: boolean;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** Tests shrink morsels, so that even a few rows take the paths of a large table. */
const MORSEL_ROWS_KEY = "spark.tungstite.morselRows";
/** A worker cannot stop within a morsel, so one that could give more rows than this stays on the calling thread. */
const MAX_WORKER_OUTPUT_ROWS = 2 ** 22;

const LONG_SOURCE = 2 ** 15;
const MAX_RECORDED_SOURCES = 4;

export function morselRowsIn({ entries }: Settings): number {
  return Math.max(1, Math.floor(Number(entries.get(MORSEL_ROWS_KEY))) || MORSEL_ROWS);
}

/** One run of a physical plan: it generates, compiles and runs the stages, and keeps their records. */
export class QueryRun implements RunContext {
  readonly resources: Resources;
  readonly settings: Settings;
  readonly isPreview: boolean;
  readonly snapshotOf: SnapshotLookup;
  readonly signal: AbortSignal | undefined;
  readonly onProgress: RunContext["onProgress"];
  readonly memory: MemoryBudget;
  /** The memory at which one thread's state is handed over, to start an empty one. */
  readonly stateBytes: number;
  /** The rows of repeated inputs, by their key; `undefined` for those too large to keep. */
  readonly reusable = new Map<number | string, Table | undefined>();
  readonly records = new Map<PhysicalPlan, StageRecord>();
  /** Whether the run ended because the compiler, and not the query, is at fault. */
  failedToCompile = false;
  readonly morselRows: number;

  constructor(
    context: RunContext,
    private readonly metrics = new QueryMetrics(),
  ) {
    this.resources = context.resources;
    this.settings = context.settings;
    this.isPreview = context.isPreview;
    this.snapshotOf = context.snapshotOf;
    this.signal = context.signal;
    this.onProgress = context.onProgress;
    this.memory = new MemoryBudget(this.resources.memoryLimit);
    metrics.memory = this.memory;
    this.stateBytes = this.resources.memoryLimit / (4 * this.resources.threads);
    this.morselRows = morselRowsIn(this.settings);
  }

  /** Runs a stage on as many threads as pay, and delivers what each state hands over, in the order of the rows. */
  runStage(
    owner: PhysicalPlan,
    pipeline: Pipeline,
    sink: Sink,
    deliver: (part: readonly Batch[]) => Task,
  ): Task {
    // A state must not be handed over in the middle of a batch that it has to take whole.
    const stateBytes = sink.takesWholeBatches === true ? Infinity : this.stateBytes;
    return this.schedule(owner, pipeline, sink, deliver, this.resources.threads, stateBytes);
  }

  /** Runs a stage on this thread, and gives all that it hands over. */
  *runOnThisThread(owner: PhysicalPlan, pipeline: Pipeline, sink: Sink): Task<Batch[]> {
    const batches: Batch[] = [];
    yield* this.schedule(owner, pipeline, sink, appendingTo(batches), 1, Infinity);
    return batches;
  }

  /** Runs a stage on this thread until it hands over a batch, and leaves no record. */
  *runForFirstBatch(pipeline: Pipeline, sink: Sink): Task<Batch | undefined> {
    let first: Batch | undefined;
    const enough = Symbol("enough rows");
    try {
      yield* this.schedule(
        undefined,
        pipeline,
        sink,
        ([batch]) => {
          first = batch;
          throw enough;
        },
        1,
        Infinity,
      );
    } catch (thrown) {
      if (thrown !== enough) throw thrown;
    }
    return first;
  }

  /** Runs, on this thread, a stage that has no state and writes to its references. */
  *runForEffects<Result>(owner: PhysicalPlan, pipeline: Pipeline, sink: StageEnd<Result>): Task<Result> {
    const stage = this.compiling(() => generateStage(pipeline, sink));
    const record = this.recordOf(owner, stage);
    if (this.isPreview) return stage.spec;
    const began = performance.now();
    const run = this.compiled(stage) as StageFunction<unknown>;
    const references = stage.references.map(({ value }) => value);
    for (const morsel of morselsOf(pipeline, MORSEL_ROWS)) {
      yield* runThrough(run, references, morsel, undefined);
    }
    record.milliseconds += performance.now() - began;
    return stage.spec;
  }

  private *schedule(
    owner: PhysicalPlan | undefined,
    pipeline: Pipeline,
    sink: Sink,
    deliver: (part: readonly Batch[]) => Task,
    threads: number,
    stateBytes: number,
  ): Task {
    let began = performance.now();
    const stage = this.compiling(() => generateStage(pipeline, sink));
    const record = this.recordOf(owner, stage);
    if (this.isPreview) return;
    // Generating a wide stage and compiling it each take long.
    if (stage.source.length > LONG_SOURCE) yield;

    const isEager = this.morselRows < MORSEL_ROWS;
    const scheduler = new StageScheduler({
      stage,
      isNew: !isCompiled(stage.source),
      compiled: this.compiled(stage),
      morsels: morselsOf(pipeline, sink.takesWholeBatches === true ? Infinity : this.morselRows),
      threads: isEager || this.paysToShare(pipeline, stage.spec) ? threads : 1,
      stateBytes,
      dividesEvenly: sink.dependsOnDivision,
      isEager,
    });
    record.rowsIn += pipeline.source.rowCount;
    const { metrics } = this;
    const running = scheduler.run(function* (part) {
      record.rowsOut += part.reduce((rows, batch) => rows + batch.length, 0);
      record.milliseconds += performance.now() - began;
      record.threads = Math.max(record.threads, scheduler.threadsUsed);
      metrics.threads = Math.max(metrics.threads, record.threads);
      yield* deliver(part);
      began = performance.now();
    });
    yield* asSubtask(running);
    record.milliseconds += performance.now() - began;
  }

  private paysToShare(pipeline: Pipeline, spec: StateSpec): boolean {
    if (spec.kind === "groups") return spec.handOverCost < pipeline.source.rowCount;
    const fanOut = fanOutOf(pipeline);
    return !Number.isFinite(fanOut) || fanOut * this.morselRows <= MAX_WORKER_OUTPUT_ROWS;
  }

  private compiled({ source }: GeneratedStage<unknown>): StageFunction {
    this.metrics.codeCache[isCompiled(source) ? "hits" : "misses"]++;
    return this.compiling(() => compile(source) as StageFunction);
  }

  private compiling<Result>(step: () => Result): Result {
    const began = performance.now();
    try {
      return step();
    } catch (error) {
      this.failedToCompile = !(error instanceof QueryError) || error.errorClass === "INTERNAL_ERROR";
      throw error;
    } finally {
      this.metrics.compilationMilliseconds += performance.now() - began;
    }
  }

  private recordOf(
    owner: PhysicalPlan | undefined,
    { source, listing }: GeneratedStage<unknown>,
  ): StageRecord {
    const record = (owner && this.records.get(owner)) ?? {
      listings: new Map(),
      rowsIn: 0,
      rowsOut: 0,
      milliseconds: 0,
      threads: 1,
    };
    if (record.listings.size < MAX_RECORDED_SOURCES) record.listings.set(source, listing);
    if (owner !== undefined) this.records.set(owner, record);
    return record;
  }
}
