/**
 * The fallback and the oracle: any logical plan, optimized or not, a row at a time over exact values.
 * It shares none of the compiler's tricks, so that it disagrees when one of them is wrong.
 */
import type { Value } from "../../runtime/values.js";
import { EMPTY_ROW, type InternalRow } from "../expressions/expression.js";
import type { ProviderContext, SnapshotLookup } from "../plans/table-provider.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { runAggregate } from "./aggregation.js";
import { runCommonTableScan, runWith } from "./common-tables.js";
import type { Context, Rows } from "./context.js";
import type { HeapBudget } from "./heap-budget.js";
import { runJoin } from "./joins.js";
import { runSeries, runRelation, runValues } from "./leaves.js";
import { runSetOperation } from "./set-operations.js";
import { runSort } from "./sorting.js";
import { runFilter, runGenerate, runLimit, runProjections, runUnion } from "./streaming.js";
import { bindOperator } from "./subqueries.js";
import { runWindow } from "./windows.js";

interface InterpreterOptions extends ProviderContext {
  readonly snapshotOf: SnapshotLookup;
  readonly budget: HeapBudget;
  /** Yields to the event loop when that is due, and throws if the query was cancelled. */
  readonly checkpoint: () => Promise<void> | undefined;
}

const ROWS_PER_CHUNK = 1024;
const WORK_PER_CHECKPOINT = 32;

/** The plan's rows, in chunks that are never empty. */
export async function* interpret(plan: LogicalPlan, options: InterpreterOptions): AsyncIterable<Value[][]> {
  const { budget } = options;
  let work = 0;
  const tick = (rows = 1): Promise<void> | undefined => {
    work += rows;
    if (work < WORK_PER_CHECKPOINT) return undefined;
    work = 0;
    return options.checkpoint();
  };
  const commonTables: Context["commonTables"] = new Map();
  const contextFor = (outer: InternalRow): Context => ({
    tasks: options.tasks,
    signal: options.signal,
    snapshotOf: options.snapshotOf,
    commonTables,
    outer,
    tick,
    run: (child, childOuter = outer) => runOperator(child, contextFor(childOuter), budget),
  });

  let chunk: Value[][] = [];
  for await (const values of contextFor(EMPTY_ROW).run(plan)) {
    chunk.push(values);
    if (chunk.length < ROWS_PER_CHUNK) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

function runOperator(plan: LogicalPlan, context: Context, budget: HeapBudget): Rows {
  const { operator, bind } = bindOperator(plan, context);
  switch (operator.kind) {
    case "relation":
      return runRelation(operator, context);
    case "values":
      return runValues(operator, bind);
    case "series":
      return runSeries(operator, context);
    case "commonTableScan":
      return runCommonTableScan(operator, context);
    case "with":
      return budget.during((hold) => runWith(operator, context, hold));
    case "project":
      return runProjections([operator.expressions], operator.child, bind, context);
    case "filter":
      return runFilter(operator, bind, context);
    case "aggregate":
      return budget.during((hold) => runAggregate(operator, bind, context, hold));
    case "expand":
      return runProjections(operator.projections, operator.child, bind, context);
    case "generate":
      return runGenerate(operator, bind, context);
    case "window":
      return budget.during((hold) => runWindow(operator, bind, context, hold));
    case "sort":
      return budget.during((hold) => runSort(operator, bind, context, hold));
    case "limit":
      return runLimit(operator, context);
    case "broadcastHint":
      return context.run(operator.child);
    case "join":
      return budget.during((hold) => runJoin(operator, bind, context, hold));
    case "union":
      return runUnion(operator, context);
    case "setOperation":
      return budget.during((hold) => runSetOperation(operator, context, hold));
  }
}
