import type { Value } from "../../runtime/values.js";
import { SHORT_FRAME } from "../../runtime/windows/sliding-fold.js";
import { AggregateCall } from "../expressions/aggregate-call.js";
import type { WindowPartition } from "../expressions/declaration.js";
import type { WindowExpression } from "../expressions/window-expression.js";

/** Returns a function to call once for each row, in order. */
export function openWindow({ call }: WindowExpression, partition: WindowPartition): (row: number) => Value {
  if (!(call instanceof AggregateCall)) return call.implementation.open(partition);
  const aggregate = new SlidingAggregate(call, partition);
  let start = -1;
  let end = -1;
  let result: Value = null;
  return (row) => {
    const nextStart = partition.frameStart(row);
    const nextEnd = partition.frameEnd(row);
    if (nextStart !== start || nextEnd !== end) result = aggregate.over(nextStart, nextEnd);
    start = nextStart;
    end = nextEnd;
    return result;
  };
}

/**
 * Aggregates frames that move forward, in constant amortised time. The frame is split at a pivot: the rows
 * after it are in one running state, and for each row before it there is a state that reaches up to it.
 */
class SlidingAggregate {
  private pivot = 0;
  /** `suffixes[n]` covers the n + 1 rows before the pivot. */
  private suffixes: unknown[] = [];
  private running: unknown;
  private runningEnd = 0;

  constructor(
    private readonly call: AggregateCall,
    private readonly partition: WindowPartition,
  ) {
    this.running = call.aggregator.initial();
  }

  over(start: number, end: number): Value {
    const { aggregator } = this.call;
    if (start > this.pivot || start < this.pivot - this.suffixes.length || end < this.runningEnd) {
      if (end - start <= SHORT_FRAME) return aggregator.result(this.fold(aggregator.initial(), start, end));
      this.movePivot(start, end);
    }
    this.running = this.fold(this.running, this.runningEnd, end);
    this.runningEnd = end;
    if (start === this.pivot) return aggregator.result(this.running);

    const front = aggregator.merge(aggregator.initial(), this.suffixes[this.pivot - start - 1]);
    return aggregator.result(aggregator.merge(front, this.running));
  }

  private movePivot(start: number, end: number): void {
    const { aggregator } = this.call;
    this.pivot = end;
    this.running = aggregator.initial();
    this.runningEnd = end;
    this.suffixes = [];
    let suffix = aggregator.initial();
    for (let row = end - 1; row >= start; row--) {
      suffix = aggregator.merge(this.fold(aggregator.initial(), row, row + 1), suffix);
      this.suffixes.push(suffix);
    }
  }

  private fold(initial: unknown, start: number, end: number): unknown {
    const { aggregator, args, filter } = this.call;
    let state = initial;
    for (let row = start; row < end; row++) {
      if (filter !== undefined && this.partition.argument(args.length, row) !== true) continue;
      const values = args.map((_, index) => this.partition.argument(index, row));
      if (aggregator.acceptsNulls === true || !values.includes(null)) {
        state = aggregator.update(state, ...(values as never[]));
      }
    }
    return state;
  }
}
