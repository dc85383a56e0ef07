import { valuesEqual } from "../../runtime/ordering.js";
import type { Value } from "../../runtime/values.js";
import type { InternalRow } from "../expressions/expression.js";
import type { WindowExpression } from "../expressions/window-expression.js";
import type { Window } from "../plans/operators.js";
import type { Binder, Context, Rows } from "./context.js";
import type { Hold } from "./heap-budget.js";
import type { Keyed } from "../expressions/sort-order.js";
import { sortByKeys } from "./sorting.js";
import { openWindow } from "./window-aggregates.js";
import { type ChildReader, findPeers, framePartition } from "./window-frames.js";

/** Its keys are those of the partition, then those of the order. */
interface Item extends Keyed {
  readonly values: readonly Value[];
  readonly row: InternalRow;
}

const ASCENDING = { ascending: true, nullsFirst: true };

/** Rows come out as in Spark: by partition, and within one in the window's order. */
export async function* runWindow(plan: Window, bind: Binder, context: Context, hold: Hold): Rows {
  const windows = plan.expressions.map((alias) => alias.child);
  const { partitionBy, orderBy } = windows[0];
  const order = [...partitionBy.map((expression) => ({ expression, ...ASCENDING })), ...orderBy];

  const items: Item[] = [];
  for await (const values of context.run(plan.child)) {
    const row = await bind(values);
    hold(values);
    items.push({ values, row, keys: order.map((key) => key.expression.eval(row)) });
  }

  for (const partition of partitionsOf(await sortByKeys(items, order, context), partitionBy.length)) {
    const peers = findPeers(partition.length, (row) =>
      valuesEqual(partition[row].keys, partition[row - 1].keys),
    );
    const columns = windows.map((window) =>
      openWindow(window, framePartition(window, peers, childReader(window, partition))),
    );
    for (const [row, { values }] of partition.entries()) {
      await context.tick();
      const results = [...values];
      for (const column of columns) {
        let result = column(row);
        for (; result === undefined; result = column(row)) await context.tick(Infinity);
        results.push(result);
      }
      yield results;
    }
  }
}

function* partitionsOf(sorted: readonly Item[], keyCount: number): Iterable<readonly Item[]> {
  const together = (left: Item, right: Item): boolean =>
    left.keys.every((key, index) => index >= keyCount || valuesEqual(key, right.keys[index]));
  let start = 0;
  for (let end = 1; end <= sorted.length; end++) {
    if (end < sorted.length && together(sorted[start], sorted[end])) continue;
    yield sorted.slice(start, end);
    start = end;
  }
}

/** Evaluates each child at most once for a row, so that `rand()` is the same in every frame. */
function childReader({ children }: WindowExpression, partition: readonly Item[]): ChildReader {
  const known = children.map(() => new Array<Value | undefined>(partition.length));
  return (index, row) => {
    let value = known[index][row];
    if (value === undefined) {
      value = children[index].eval(partition[row].row);
      known[index][row] = value;
    }
    return value;
  };
}
