import type { Vector } from "../../../runtime/columns/vector.js";
import { type SortedRows, sortRows } from "../../../runtime/sorting/sort-rows.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { WindowExpression } from "../../expressions/window-expression.js";
import type { Window } from "../../plans/operators.js";

import { Partitions } from "../spill/partitions.js";
import { StoredInput } from "../spill/stored-input.js";
import type { QueryRun } from "../query-run.js";
import type { Task } from "../task.js";
import type { KeyFilter } from "../operators/key-filter.js";
import { type Consumer, type PhysicalPlan, type Producer, UnaryExec } from "../operators/physical-plan.js";
import { inOrder } from "../operators/sort.js";
import { evaluateWindow } from "./evaluate.js";
import { SortedPartitions } from "./sorted-partitions.js";

export class WindowExec extends UnaryExec {
  readonly output: readonly Attribute[];
  override readonly endsStage = true;
  private readonly input: StoredInput;

  constructor(
    private readonly plan: Window,
    child: PhysicalPlan,
  ) {
    super(child);
    this.output = plan.output;
    this.input = new StoredInput(this, [
      ...child.output,
      ...plan.expressions.flatMap((alias) => alias.child.children),
    ]);
  }

  produce(run: QueryRun, _filters: readonly KeyFilter[], consume: Consumer): Task {
    return this.produceFrom(run, this.child, 0, consume);
  }

  private *produceFrom(run: QueryRun, source: Producer, depth: number, consume: Consumer): Task {
    const { input, child, plan } = this;
    const [{ child: first }] = plan.expressions;
    const partitions = new Partitions(
      run,
      input.ordinalsOf(first.partitionBy),
      depth,
      "A window's partition",
    );
    try {
      yield* input.read(run, source, [], (batch) => partitions.add(batch));
      if (partitions.isSpilled) {
        for (const part of partitions.producers(child.output))
          yield* this.produceFrom(run, part, depth + 1, consume);
        return;
      }
      const batch = yield* input.whole(run, partitions.held.take());
      const { rows, differsAt } = yield* sortForWindow(
        first,
        input.columnsOf(batch, first.children),
        batch.length,
      );
      const sorted = new SortedPartitions(differsAt);
      const added = [];
      for (const alias of plan.expressions) {
        const vector = yield* evaluateWindow(
          alias.child,
          input.columnsOf(batch, alias.child.children),
          rows,
          sorted,
        );
        added.push({ attribute: alias.toAttribute(), vector });
      }
      yield* consume(inOrder(rows, child.output, batch.columns, added));
    } finally {
      partitions.close();
    }
  }

  describe(): string {
    return this.plan.describe();
  }
}

/** `inputs` has a column for each of the window's children. */
function sortForWindow(
  window: WindowExpression,
  inputs: readonly Vector[],
  rowCount: number,
): Task<SortedRows> {
  const keys = inputs.slice(window.call.children.length);
  const partitionKeys = window.partitionBy.map((_, index) => ({
    vector: keys[index],
    ascending: true,
    nullsFirst: true,
  }));
  const orderKeys = window.orderBy.map((key, index) => ({
    ...key,
    vector: keys[partitionKeys.length + index],
  }));
  return sortRows([partitionKeys, orderKeys], rowCount);
}
