import { valueReader, type Vector, vectorOf } from "../../../runtime/columns/vector.js";
import { type SortedRows, sortRows } from "../../../runtime/sorting/sort-rows.js";
import type { Value } from "../../../runtime/values.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { WindowExpression } from "../../expressions/window-expression.js";
import { openWindow } from "../../interpreter/window-aggregates.js";
import { findPeers, framePartition } from "../../interpreter/window-frames.js";
import type { Window } from "../../plans/operators.js";
import { valueKindOf } from "../../types/data-type.js";
import { Partitions } from "../spill/partitions.js";
import { StoredInput } from "../spill/stored-input.js";
import type { QueryRun } from "../query-run.js";
import type { Task } from "../task.js";
import type { KeyFilter } from "./key-filter.js";
import { type Consumer, type PhysicalPlan, type Producer, UnaryExec } from "./physical-plan.js";
import { inOrder } from "./sort.js";

/** In `differsAt`, the group of sort keys that makes partitions. The other group makes peers. */
const PARTITION_KEYS = 0;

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
      const batch = input.whole(run, partitions.held.take());
      const sorted = yield* sortForWindow(first, input.columnsOf(batch, first.children), batch.length);
      const added = [];
      for (const alias of plan.expressions) {
        const vector = yield* evaluateWindow(
          alias.child,
          input.columnsOf(batch, alias.child.children),
          sorted,
        );
        added.push({ attribute: alias.toAttribute(), vector });
      }
      yield* consume(inOrder(sorted.rows, child.output, batch.columns, added));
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

function* evaluateWindow(
  window: WindowExpression,
  inputs: readonly Vector[],
  { rows, differsAt }: SortedRows,
): Task<Vector> {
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
