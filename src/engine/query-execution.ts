import { type Batch, batchOfRows } from "../../runtime/columns/vector.js";
import type { Steps } from "../../runtime/scheduling/steps.js";
import { drive, paced, Pacer, type Task } from "../../runtime/scheduling/task.js";
import type { ExplainMode } from "../commands/command-context.js";
import { logicalTreeString, StagedPlan } from "../execution/explain/staged-plan.js";
import { streamPipeline } from "../execution/materialize.js";
import type { PhysicalPlan } from "../execution/operators/physical-plan.js";
import { planPhysically } from "../execution/planning/planner.js";
import { type Provenance, QueryMetrics, type QueryReport } from "../execution/query-report.js";
import { QueryRun } from "../execution/query-run.js";
import type { Resources, RunOptions } from "../execution/resources.js";
import { kindsOf } from "../execution/tables.js";
import { isStackOverflow } from "../execution/threads/protocol.js";
import { HeapBudget } from "../interpreter/heap-budget.js";
import { interpret } from "../interpreter/interpret.js";
import { placeCommonTables } from "../optimizer/common-tables/inline.js";
import { optimize, optimizeInSteps } from "../optimizer/optimizer.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import type { Settings } from "../types/settings.js";
import { resultStream, RunningQuery } from "./result-stream.js";
import type { RunningStatements } from "./running-statements.js";
import { Snapshots } from "./snapshots.js";

/** What a query needs of its session. */
interface QueryHost {
  readonly resources: Resources;
  readonly statements: RunningStatements;
  publish(report: QueryReport): void;
}

/** What belongs to one run of a query. */
interface Run {
  readonly metrics: QueryMetrics;
  readonly pacer: Pacer;
  readonly snapshots: Snapshots;
  readonly onProgress: RunOptions["onProgress"];
}

/** One analysed query on its way to rows. Keep it after a run, and it shows the code that ran. */
export class QueryExecution {
  private readonly resources: Resources;
  private lastRun: StagedPlan | undefined;
  /** Why a run of this query could not be compiled. */
  private compilerFailure: string | undefined;

  constructor(
    private readonly analyzed: LogicalPlan,
    private readonly settings: Settings,
    private readonly host: QueryHost,
    private readonly provenance?: Provenance,
  ) {
    this.resources = host.resources;
  }

  /** Each run takes its own snapshots, unless it is one of several queries in a command. */
  batches(
    { signal: callerSignal, onProgress }: RunOptions = {},
    snapshots = new Snapshots(),
  ): AsyncIterable<Batch> {
    return resultStream(() => {
      const metrics = new QueryMetrics();
      const { signal, leave } = this.host.statements.admit(callerSignal);
      const batches = this.run({ metrics, pacer: new Pacer(signal), snapshots, onProgress });
      return new RunningQuery(batches, metrics, signal, () => {
        leave();
        this.host.publish(metrics.report(this.provenance));
      });
    });
  }

  private async *run(run: Run): AsyncGenerator<Batch> {
    const { metrics, pacer, snapshots } = run;
    await snapshots.pin(this.analyzed, { tasks: this.resources.tasks, signal: pacer.signal });
    const plan = await paced(timed(optimizeInSteps(this.analyzed, this.settings), metrics), pacer.signal);
    await pacer.checkpoint();
    if (this.interpretedBecause() === undefined) yield* this.runCompiled(plan, run);
    const reason = this.interpretedBecause();
    if (reason === undefined) return;
    if (this.resources.execution === "auto") metrics.fallbacks.push({ to: "interpreter", reason });
    yield* this.runInterpreted(plan, run);
  }

  /** Gives no rows, and sets `compilerFailure`, where the interpreter should take over. */
  private async *runCompiled(
    optimized: LogicalPlan,
    { metrics, pacer, snapshots, onProgress }: Run,
  ): AsyncIterable<Batch> {
    const { resources, settings } = this;
    const { signal } = pacer;
    const run = new QueryRun(
      { resources, settings, snapshotOf: snapshots.of, signal, isPreview: false, onProgress },
      metrics,
    );
    try {
      const plan = planPhysically(optimized, settings);
      await pacer.checkpoint();
      yield* drive(resultsOf(plan, run), pacer);
      this.lastRun = new StagedPlan(plan, run.records);
    } catch (error) {
      const isOurFault = run.failedToCompile || isStackOverflow(error);
      if (!isOurFault || resources.execution !== "auto" || metrics.rows > 0) throw error;
      this.compilerFailure = `a stage could not be compiled (${String(error)})`;
    } finally {
      const reason = resources.oneThreadBecause;
      if (reason !== undefined) metrics.fallbacks.push({ to: "one thread", reason });
    }
  }

  private async *runInterpreted(
    plan: LogicalPlan,
    { metrics, pacer: { signal, checkpoint }, snapshots }: Run,
  ): AsyncIterable<Batch> {
    const kinds = kindsOf(plan.output);
    const { tasks, memoryLimit } = this.resources;
    const budget = new HeapBudget(memoryLimit);
    metrics.memory = budget;
    for await (const rows of interpret(plan, {
      tasks,
      signal,
      snapshotOf: snapshots.of,
      budget,
      checkpoint,
    })) {
      yield batchOfRows(kinds, rows);
    }
  }

  private interpretedBecause(): string | undefined {
    return this.resources.interpretedBecause ?? this.compilerFailure;
  }

  explainString(mode: ExplainMode, parsedPlan: string): string {
    if (mode === "codegen") return this.codegenString();
    const optimized = optimize(this.analyzed, this.settings);
    const physical = `== Physical Plan ==\n${this.physicalString(optimized)}\n`;
    if (mode === "simple" || mode === "formatted") return physical;

    const optimizedSection = `== Optimized Logical Plan ==\n${logicalTreeString(optimized)}\n`;
    if (mode === "cost") return optimizedSection + physical;
    const columns = this.analyzed.output.map(({ name, dataType }) => `${name}: ${dataType.simpleString()}`);
    const analyzedSection = `== Analyzed Logical Plan ==\n${columns.join(", ")}\n${logicalTreeString(placeCommonTables(this.analyzed))}\n`;
    return `== Parsed Logical Plan ==\n${parsedPlan}\n${analyzedSection}${optimizedSection}${physical}`;
  }

  private physicalString(optimized: LogicalPlan): string {
    const reason = this.interpretedBecause();
    if (reason !== undefined) return `Interpreted, because ${reason}.\n${logicalTreeString(optimized)}`;
    const { oneThreadBecause } = this.resources;
    const remark = oneThreadBecause === undefined ? "" : `On one thread, because ${oneThreadBecause}.\n`;
    return remark + new StagedPlan(planPhysically(optimized, this.settings)).treeString();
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
    const { resources, settings } = this;
    const plan = planPhysically(optimize(this.analyzed, settings), settings);
    const run = new QueryRun({ resources, settings, snapshotOf: (table) => table.lastSeen, isPreview: true });
    Array.from(resultsOf(plan, run));
    return new StagedPlan(plan, run.records).codegenString();
  }
}

/** The time that the event loop takes between the steps is not counted. */
function* timed(optimization: Steps<LogicalPlan>, metrics: QueryMetrics): Steps<LogicalPlan> {
  for (;;) {
    const began = performance.now();
    const step = optimization.next();
    metrics.optimizationMilliseconds += performance.now() - began;
    if (step.done === true) return step.value;
    yield;
  }
}

function resultsOf(plan: PhysicalPlan, run: QueryRun): Task {
  return plan.produce(run, [], (pipeline) =>
    streamPipeline(run, plan, pipeline, plan.output, Infinity, function* (batch) {
      yield batch;
    }),
  );
}
