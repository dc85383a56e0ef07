import { valueReader, type Vector, vectorOf } from "../../../runtime/columns/vector.js";
import { type SortedRows, sortRows } from "../../../runtime/sorting/sort-rows.js";
import type { Value } from "../../../runtime/values.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { WindowExpression } from "../../expressions/window-expression.js";
import { openWindow } from "../../interpreter/window-aggregates.js";
import { findPeers, framePartition } from "../../interpreter/window-frames.js";
import type { Window } from "../../plans/operators.js";
import { valueKindOf } from "../../types/data-type.js";
import { withColumns } from "../materialize.js";
import type { QueryRun } from "../query-run.js";
import type { Task } from "../task.js";
import type { KeyFilter } from "./key-filter.js";
import { type Consumer, type PhysicalPlan, UnaryExec } from "./physical-plan.js";
import { inOrder } from "./sort.js";

/** In `differsAt`, the group of sort keys that makes partitions. The other group makes peers. */
const PARTITION_KEYS = 0;

export class WindowExec extends UnaryExec {
  readonly output: readonly Attribute[];
  override readonly endsStage = true;

  constructor(
    private readonly plan: Window,
    child: PhysicalPlan,
  ) {
    super(child);
    this.output = plan.output;
  }

  produce(run: QueryRun, _filters: readonly KeyFilter[], consume: Consumer): Task {
    const passed = this.child.output;
    const aliases = this.plan.expressions;
    const expressions = [...passed, ...aliases.flatMap((alias) => alias.child.children)];

    return withColumns(run, { owner: this, plan: this.child, filters: [], expressions }, function* ({ length, columns }) {
      const unread = columns.slice(passed.length);
      const inputs = aliases.map((alias) => unread.splice(0, alias.child.children.length));
      const sorted = yield* sortForWindow(aliases[0].child, inputs[0], length);
      const added = [];
      for (const [index, alias] of aliases.entries()) {
        added.push({ attribute: alias.toAttribute(), vector: yield* evaluateWindow(alias.child, inputs[index], sorted) });
      }
      yield* consume(inOrder(sorted.rows, passed, columns, added));
    });
  }

  describe(): string {
    return this.plan.describe();
  }
}

/** `inputs` has a column for each of the window's children. */
function sortForWindow(window: WindowExpression, inputs: readonly Vector[], rowCount: number): Task<SortedRows> {
  const keys = inputs.slice(window.call.children.length);
  const partitionKeys = window.partitionBy.map((_, index) => ({ vector: keys[index], ascending: true, nullsFirst: true }));
  const orderKeys = window.orderBy.map((key, index) => ({ ...key, vector: keys[partitionKeys.length + index] }));
  return sortRows([partitionKeys, orderKeys], rowCount);
}

function* evaluateWindow(window: WindowExpression, inputs: readonly Vector[], { rows, differsAt }: SortedRows): Task<Vector> {
  const readers = inputs.map(valueReader);
  const results: Value[] = [];
  while (results.length < rows.length) {
    const start = results.length;
    let end = start + 1;
    while (end < rows.length && differsAt[end] !== PARTITION_KEYS) end++;

    const peers = findPeers(end - start, (row) => differsAt[start + row] < 0);
    const partition = framePartition(window, peers, (index, row) => readers[index](rows[start + row]));
    const resultAt = openWindow(window, partition);
    for (let row = 0; row < partition.size; row++) {
      if (results.push(resultAt(row)) % 4096 === 0) yield;
    }
  }
  return vectorOf(valueKindOf(window.dataType), results);
}
