import type { Value } from "../../runtime/values.js";
import { MAX_EXACT_FRAME, SHORT_FRAME } from "../../runtime/kernels/windows/sliding-fold.js";
import { AggregateCall } from "../expressions/aggregate-call.js";
import type { Aggregator, WindowPartition } from "../expressions/declaration.js";
import type { WindowExpression } from "../expressions/window-expression.js";
import { isFloating } from "../types/type-traits.js";

/** The most rows that are folded without a pause. */
const ROWS_PER_STEP = 4096;

/** Gives a row's value; or `undefined` if it has paused within a long frame, and must be asked again. */
export type WindowReader = (row: number) => Value | undefined;

/** The rows must be asked for in order. */
export function openWindow({ call }: WindowExpression, partition: WindowPartition): WindowReader {
  if (!(call instanceof AggregateCall)) return call.implementation.open(partition);
  const aggregate = new SlidingAggregate(call, partition);
  let start = -1;
  let end = -1;
  let result: Value | undefined;
  return (row) => {
    const nextStart = partition.frameStart(row);
    const nextEnd = partition.frameEnd(row);
    if (result === undefined || nextStart !== start || nextEnd !== end) {
      result = aggregate.over(nextStart, nextEnd);
    }
    start = nextStart;
    end = nextEnd;
    return result;
  };
}

interface RowArguments {
  readonly row: number;
  /** Absent if the aggregate skips the row. */
  readonly values: readonly Value[] | undefined;
}

/** Whether the last digits of the result depend on how the rows are grouped. */
function roundsOnTheWay({ aggregator: { inline, flatState }, args, dataType }: AggregateCall): boolean {
  if (inline !== undefined) return (inline === "sum" || inline === "average") && isFloating(args[0].dataType);
  return flatState === "doubles" || (flatState === undefined && isFloating(dataType));
}

/**
 * Aggregates frames that move forward, in constant amortised time. The frame is split at a pivot: the rows
 * after it are in one running state, and for each row before it there is a state that reaches up to it.
 */
class SlidingAggregate {
  private pivot = 0;
  /** `suffixes[n]` covers the n + 1 rows before the pivot. */
  private suffixes: unknown[] = [];
  private suffixesWanted = 0;
  private running: unknown;
  private runningEnd = 0;
  private readonly aggregator: Aggregator;
  /** Frames of up to this many rows are folded from their first row, as Spark folds all. */
  private readonly exactRows: number;
  /** The arguments of the rows that were read last, by row modulo `MAX_EXACT_FRAME`. */
  private readonly recent: RowArguments[] = [];

  constructor(
    private readonly call: AggregateCall,
    private readonly partition: WindowPartition,
  ) {
    this.aggregator = call.aggregator.overWindow ?? call.aggregator;
    this.exactRows = roundsOnTheWay(call) ? MAX_EXACT_FRAME : SHORT_FRAME;
    this.running = this.aggregator.initial();
  }

  /** Does one step's work at most. */
  over(start: number, end: number): Value | undefined {
    const { aggregator } = this;
    const extendsRunning = start === this.pivot && end >= this.runningEnd;
    if (!extendsRunning && end - start <= this.exactRows) {
      return aggregator.result(this.fold(aggregator.initial(), start, end));
    }
    if (start > this.pivot || start < this.pivot - this.suffixesWanted || end < this.runningEnd) {
      this.movePivot(start, end);
    }
    if (this.suffixes.length < this.suffixesWanted) this.addSuffixes();
    const reach = Math.min(end, this.runningEnd + ROWS_PER_STEP);
    this.running = this.fold(this.running, this.runningEnd, reach);
    this.runningEnd = reach;
    if (reach < end || this.suffixes.length < this.suffixesWanted) return undefined;
    if (start === this.pivot) return aggregator.result(this.running);

    const front = aggregator.merge(aggregator.initial(), this.suffixes[this.pivot - start - 1]);
    return aggregator.result(aggregator.merge(front, this.running));
  }

  private movePivot(start: number, end: number): void {
    this.pivot = this.runningEnd = end;
    this.running = this.aggregator.initial();
    this.suffixes = [];
    this.suffixesWanted = end - start;
  }

  private addSuffixes(): void {
    const { aggregator, pivot, suffixes } = this;
    const count = Math.min(this.suffixesWanted, suffixes.length + ROWS_PER_STEP);
    let suffix = suffixes.length === 0 ? aggregator.initial() : suffixes.at(-1);
    for (let row = pivot - 1 - suffixes.length; suffixes.length < count; row--) {
      suffix = aggregator.merge(this.fold(aggregator.initial(), row, row + 1), suffix);
      suffixes.push(suffix);
    }
  }

  private fold(initial: unknown, start: number, end: number): unknown {
    let state = initial;
    for (let row = start; row < end; row++) {
      const { values } = this.argumentsAt(row);
      if (values !== undefined) state = this.aggregator.update(state, ...(values as never[]));
    }
    return state;
  }

  private argumentsAt(row: number): RowArguments {
    const slot = row % MAX_EXACT_FRAME;
    if (this.recent[slot]?.row !== row) this.recent[slot] = { row, values: this.read(row) };
    return this.recent[slot];
  }

  private read(row: number): Value[] | undefined {
    const { args, filter } = this.call;
    if (filter !== undefined && this.partition.argument(args.length, row) !== true) return undefined;
    const values = args.map((_, index) => this.partition.argument(index, row));
    return this.aggregator.acceptsNulls === true || !values.includes(null) ? values : undefined;
  }
}
