import { canCompile } from "../../codegen/compile.js";
import { type Batch, batchOfRows } from "../../runtime/columns/vector.js";
import { QueryError } from "../../runtime/errors.js";
import { interpret } from "../interpreter/interpret.js";
import { optimize } from "../optimizer/optimizer.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import type { Settings } from "../types/settings.js";
import type { Engine } from "./engine.js";
import { logicalTreeString, StagedPlan } from "./explain.js";
import { streamPipeline } from "./materialize.js";
import type { PhysicalPlan } from "./operators/physical-plan.js";
import { planPhysically } from "./planning/planner.js";
import { QueryRun } from "./query-run.js";
import { kindsOf } from "./tables.js";
import { drive, Pacer, type Task } from "./task.js";
import { workerPool } from "./threads/pool.js";
import { toQueryError } from "./threads/protocol.js";

export type ExplainMode = "simple" | "extended" | "codegen" | "cost" | "formatted";

export interface RunOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** One analysed query on its way to rows. Keep it after a run, and it shows the code that ran. */
export class QueryExecution {
  private lastRun: StagedPlan | undefined;

  constructor(
    private readonly analyzed: LogicalPlan,
    private readonly settings: Settings,
    private readonly engine: Engine,
  ) {}

  async *batches(options: RunOptions = {}): AsyncIterable<Batch> {
    const { signal } = options;
    try {
      signal?.throwIfAborted();
      const plan = optimize(this.analyzed, this.settings);
      const pacer = new Pacer(signal);
      yield* this.interpretedBecause() === undefined
        ? this.runCompiled(plan, pacer, options)
        : this.runInterpreted(plan, pacer);
    } catch (error) {
      throw signal?.aborted === true && error === signal.reason ? error : toQueryError(error);
    }
  }

  private async *runCompiled(
    optimized: LogicalPlan,
    pacer: Pacer,
    { onProgress }: RunOptions,
  ): AsyncIterable<Batch> {
    const { engine, settings } = this;
    const plan = planPhysically(optimized, settings);
    const run = new QueryRun({ engine, settings, isPreview: false, onProgress });
    yield* drive(resultsOf(plan, run), pacer);
    this.lastRun = new StagedPlan(plan, engine.threads, run.records);
  }

  private async *runInterpreted(plan: LogicalPlan, { checkpoint }: Pacer): AsyncIterable<Batch> {
    const kinds = kindsOf(plan.output);
    const { tasks, memoryLimit } = this.engine;
    for await (const rows of interpret(plan, { tasks, memoryLimit, checkpoint })) {
      yield batchOfRows(kinds, rows);
    }
  }

  private interpretedBecause(): string | undefined {
    return reasonToInterpret(this.engine);
  }

  explainString(mode: ExplainMode, parsedPlan: string): string {
    if (mode === "codegen") return this.codegenString();
    const optimized = optimize(this.analyzed, this.settings);
    const physical = `== Physical Plan ==\n${this.physicalString(optimized)}\n`;
    if (mode === "simple" || mode === "formatted") return physical;

    const optimizedSection = `== Optimized Logical Plan ==\n${logicalTreeString(optimized)}\n`;
    if (mode === "cost") return optimizedSection + physical;
    const columns = this.analyzed.output.map(({ name, dataType }) => `${name}: ${dataType.simpleString()}`);
    const analyzedSection = `== Analyzed Logical Plan ==\n${columns.join(", ")}\n${logicalTreeString(this.analyzed)}\n`;
    return `== Parsed Logical Plan ==\n${parsedPlan}\n${analyzedSection}${optimizedSection}${physical}`;
  }

  private physicalString(optimized: LogicalPlan): string {
    const reason = this.interpretedBecause();
    if (reason !== undefined) return `Interpreted, because ${reason}.\n${logicalTreeString(optimized)}`;
    const { unavailableReason } = workerPool;
    const threads = unavailableReason === undefined ? this.engine.threads : 1;
    const remark =
      threads < this.engine.threads
        ? `On one thread, because workers cannot start: ${unavailableReason}\n`
        : "";
    return remark + new StagedPlan(planPhysically(optimized, this.settings), threads).treeString();
  }

  /** Runs the query, and gives its plan with the rows and time of each stage. */
  async analyzeString(options: RunOptions = {}): Promise<string> {
    const began = performance.now();
    let rows = 0;
    for await (const batch of this.batches(options)) rows += batch.length;
    const total = `Rows: ${rows}, time: ${(performance.now() - began).toFixed(1)} ms`;
    const plan =
      this.lastRun?.treeString(true) ?? this.physicalString(optimize(this.analyzed, this.settings));
    return `== Physical Plan ==\n${plan}\n${total}\n`;
  }

  /** Before a run, stages that read files or the output of other stages are shown for what their types allow. */
  codegenString(): string {
    if (this.interpretedBecause() !== undefined) return "Found 0 WholeStageCodegen subtrees.\n";
    if (this.lastRun !== undefined) return this.lastRun.codegenString();
    const { engine, settings } = this;
    const plan = planPhysically(optimize(this.analyzed, settings), settings);
    const run = new QueryRun({ engine, settings, isPreview: true });
    Array.from(resultsOf(plan, run));
    return new StagedPlan(plan, engine.threads, run.records).codegenString();
  }
}

/** `undefined` where code is compiled. */
export function reasonToInterpret({ execution }: Engine): string | undefined {
  if (execution === "interpreted") return 'execution is "interpreted"';
  if (canCompile()) return undefined;
  if (execution === "auto") return "this environment forbids making code from strings";
  throw new QueryError(
    "UNSUPPORTED_FEATURE",
    'This environment forbids making code from strings. Use execution "auto" or "interpreted".',
  );
}

function resultsOf(plan: PhysicalPlan, run: QueryRun): Task {
  return plan.produce(run, [], (pipeline) =>
    streamPipeline(run, plan, pipeline, plan.output, Infinity, function* (batch) {
      yield batch;
    }),
  );
}
