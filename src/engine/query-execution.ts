import { canCompile } from "../../codegen/compile.js";
import { type Batch, batchOfRows } from "../../runtime/columns/vector.js";
import { QueryError } from "../../runtime/errors.js";
import { HeapBudget } from "../interpreter/heap-budget.js";
import { interpret } from "../interpreter/interpret.js";
import { optimize, optimizeInSteps } from "../optimizer/optimizer.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import type { Settings } from "../types/settings.js";
import type { Engine } from "../execution/engine.js";
import { logicalTreeString, StagedPlan } from "../execution/explain/staged-plan.js";
import { streamPipeline } from "../execution/materialize.js";
import type { PhysicalPlan } from "../execution/operators/physical-plan.js";
import { planPhysically } from "../execution/planning/planner.js";
import { type Provenance, QueryMetrics } from "../execution/query-report.js";
import { QueryRun } from "../execution/query-run.js";
import { kindsOf } from "../execution/tables.js";
import { drive, Pacer, type Task } from "../../runtime/scheduling/task.js";
import { isStackOverflow, toQueryError } from "../execution/threads/protocol.js";

export type ExplainMode = "simple" | "extended" | "codegen" | "cost" | "formatted";

export interface RunOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** One analysed query on its way to rows. Keep it after a run, and it shows the code that ran. */
export class QueryExecution {
  private lastRun: StagedPlan | undefined;
  /** Why a run of this query could not be compiled. */
  private compilerFailure: string | undefined;

  constructor(
    private readonly analyzed: LogicalPlan,
    private readonly settings: Settings,
    private readonly engine: Engine,
    private readonly provenance?: Provenance,
  ) {}

  async *batches({ signal: callerSignal, onProgress }: RunOptions = {}): AsyncIterable<Batch> {
    const metrics = new QueryMetrics();
    const { signal, leave } = this.engine.admit(callerSignal);
    try {
      signal.throwIfAborted();
      const batches = this.run(metrics, new Pacer(signal), onProgress);
      const stop = stopperOf(batches);
      for await (const batch of batches) {
        metrics.rows += batch.length;
        const handedOver = performance.now();
        // The reader may take any time to come back, and a cancelled query must not keep its memory and files.
        signal.addEventListener("abort", stop);
        try {
          yield batch;
        } finally {
          signal.removeEventListener("abort", stop);
          metrics.readerMilliseconds += performance.now() - handedOver;
        }
        signal.throwIfAborted();
      }
    } catch (error) {
      metrics.error = signal.aborted && error === signal.reason ? error : toQueryError(error);
      throw metrics.error;
    } finally {
      leave();
      this.engine.publish(metrics.report(this.provenance));
    }
  }

  private async *run(
    metrics: QueryMetrics,
    pacer: Pacer,
    onProgress: RunOptions["onProgress"],
  ): AsyncGenerator<Batch> {
    const plan = await this.optimized(metrics, pacer);
    if (this.interpretedBecause() === undefined) yield* this.runCompiled(plan, metrics, pacer, onProgress);
    const reason = this.interpretedBecause();
    if (reason === undefined) return;
    if (this.engine.execution === "auto") metrics.fallbacks.push({ to: "interpreter", reason });
    yield* this.runInterpreted(plan, metrics, pacer);
  }

  /** The time that the event loop takes between batches is not counted. */
  private async optimized(metrics: QueryMetrics, pacer: Pacer): Promise<LogicalPlan> {
    const steps = optimizeInSteps(this.analyzed, this.settings);
    for (;;) {
      const began = performance.now();
      const step = steps.next();
      metrics.optimizationMilliseconds += performance.now() - began;
      const pause = pacer.checkpoint();
      if (pause !== undefined) await pause;
      if (step.done === true) return step.value;
    }
  }

  /** Gives no rows, and sets `compilerFailure`, where the interpreter should take over. */
  private async *runCompiled(
    optimized: LogicalPlan,
    metrics: QueryMetrics,
    pacer: Pacer,
    onProgress: RunOptions["onProgress"],
  ): AsyncIterable<Batch> {
    const { engine, settings } = this;
    const run = new QueryRun({ engine, settings, isPreview: false, onProgress }, metrics);
    try {
      const plan = planPhysically(optimized, settings);
      await pacer.checkpoint();
      yield* drive(resultsOf(plan, run), pacer);
      this.lastRun = new StagedPlan(plan, engine.usableThreads, run.records);
    } catch (error) {
      const isOurFault = run.failedToCompile || isStackOverflow(error);
      if (!isOurFault || engine.execution !== "auto" || metrics.rows > 0) throw error;
      this.compilerFailure = `a stage could not be compiled (${String(error)})`;
    } finally {
      const reason = engine.oneThreadBecause;
      if (reason !== undefined) metrics.fallbacks.push({ to: "one thread", reason });
    }
  }

  private async *runInterpreted(
    plan: LogicalPlan,
    metrics: QueryMetrics,
    { checkpoint }: Pacer,
  ): AsyncIterable<Batch> {
    const kinds = kindsOf(plan.output);
    const { tasks, memoryLimit } = this.engine;
    const budget = new HeapBudget(memoryLimit);
    metrics.memory = budget;
    for await (const rows of interpret(plan, { tasks, budget, checkpoint })) {
      yield batchOfRows(kinds, rows);
    }
  }

  private interpretedBecause(): string | undefined {
    return reasonToInterpret(this.engine) ?? this.compilerFailure;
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
    const { usableThreads: threads, oneThreadBecause } = this.engine;
    const remark = oneThreadBecause === undefined ? "" : `On one thread, because ${oneThreadBecause}.\n`;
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
    return new StagedPlan(plan, engine.usableThreads, run.records).codegenString();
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

/** Holds the run weakly, so that the session does not keep one alive that its reader has dropped. */
function stopperOf(batches: AsyncGenerator<Batch>): () => void {
  const run = new WeakRef(batches);
  return () =>
    void run
      .deref()
      ?.return(undefined)
      .catch(() => undefined);
}

function resultsOf(plan: PhysicalPlan, run: QueryRun): Task {
  return plan.produce(run, [], (pipeline) =>
    streamPipeline(run, plan, pipeline, plan.output, Infinity, function* (batch) {
      yield batch;
    }),
  );
}
