import { compareValues, type EqualityKey } from "../../runtime/ordering.js";
import type { Value } from "../../runtime/values.js";
import type { AggregateCall } from "../expressions/aggregate-call.js";
import type { Aggregator } from "../expressions/declaration.js";
import type { InternalRow } from "../expressions/expression.js";
import type { Aggregate } from "../plans/operators.js";
import { type Binder, type Context, nullsFor, type Rows } from "./context.js";
import type { Hold } from "./heap-budget.js";
import { normalized, rowKey } from "./keys.js";

/** One aggregate of one group. */
class Accumulator {
  private state: unknown;
  /** As in Spark, an aggregate that picks a row evaluates its value only where it picks. */
  private isSettled = false;
  private bestRank: Value = null;
  private readonly seen: Set<EqualityKey> | undefined;

  constructor(
    private readonly call: AggregateCall,
    private readonly aggregator: Aggregator,
  ) {
    this.state = aggregator.initial();
    this.seen = call.distinct ? new Set() : undefined;
  }

  add(row: InternalRow, hold: Hold): void {
    const { aggregator } = this;
    const { filter } = this.call;
    if (this.isSettled) return;
    if (filter !== undefined && filter.eval(row) !== true) return;
    let args = this.argumentsOf(row);
    if (args === undefined) return;
    if (this.seen !== undefined) {
      const key = rowKey(args);
      if (this.seen.has(key)) return;
      this.seen.add(key);
      hold(args);
      args = args.map(normalized);
    }
    this.state = aggregator.update(this.state, ...(args as never[]));
    this.isSettled = aggregator.flatState === "first" && !this.call.distinct;
  }

  /** `undefined` if the aggregate skips the row. */
  private argumentsOf(row: InternalRow): Value[] | undefined {
    const { args } = this.call;
    const { flatState, acceptsNulls } = this.aggregator;
    if (flatState === "least" || flatState === "greatest") {
      const rank = args[1].eval(row);
      if (rank === null) return undefined;
      const order = this.bestRank === null ? 0 : compareValues(rank, this.bestRank);
      if (flatState === "least" ? order > 0 : order < 0) return undefined;
      this.bestRank = rank;
      return [args[0].eval(row), rank];
    }
    const values = args.map((arg) => arg.eval(row));
    return acceptsNulls === true || !values.includes(null) ? values : undefined;
  }

  result(): Value {
    return this.aggregator.result(this.state);
  }
}

interface Group {
  readonly keys: readonly Value[];
  readonly accumulators: readonly Accumulator[];
}

/** Groups come out in the order in which they were first seen. */
export async function* runAggregate(plan: Aggregate, bind: Binder, context: Context, hold: Hold): Rows {
  const groups = new Map<EqualityKey, Group>();
  const groupOf = (keys: readonly Value[]): Group => {
    const key = rowKey(keys);
    let group = groups.get(key);
    if (group === undefined) {
      const accumulators = plan.aggregates.map(
        ({ child }) => new Accumulator(child, child.aggregatorFor(plan.keys)),
      );
      group = { keys: keys.map(normalized), accumulators };
      groups.set(key, group);
      hold([...keys, ...nullsFor(plan.output)]);
    }
    return group;
  };

  if (plan.keys.length === 0) groupOf([]);
  for await (const values of context.run(plan.child)) {
    const row = await bind(values);
    const { accumulators } = groupOf(plan.keys.map((key) => key.eval(row)));
    for (const accumulator of accumulators) accumulator.add(row, hold);
  }
  for (const { keys, accumulators } of groups.values()) {
    await context.tick();
    yield [...keys, ...accumulators.map((accumulator) => accumulator.result())];
  }
}
