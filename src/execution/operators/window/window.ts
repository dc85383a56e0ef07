import { Lease } from "../../../../runtime/columns/lease.js";
import { takeRows } from "../../../../runtime/columns/take.js";
import type { Batch } from "../../../../runtime/columns/vector.js";
import type { SortKey } from "../../../../runtime/kernels/sorting/key-words.js";
import { sortRows } from "../../../../runtime/kernels/sorting/sort-rows.js";
import { leadingRows, type RankLimit } from "../../../../runtime/kernels/windows/leading-rows.js";
import { fillWindows } from "../../../../runtime/kernels/windows/typed-windows.js";
import type { Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import type { WindowExpression } from "../../../expressions/window-expression.js";
import type { Window } from "../../../plans/operators.js";
import { valueKindOf } from "../../../types/data-type.js";
import type { KeyFilter } from "../scan/key-filter.js";
import { type Consumer, type PhysicalPlan, type Producer, UnaryExec } from "../physical-plan.js";
import { type AddedColumn, inOrder } from "../sort/sorted-pipeline.js";
import type { QueryRun } from "../../query-run.js";
import { Partitions } from "../../spill/partitions.js";
import { StoredInput } from "../../spill/stored-input.js";
import type { Pipeline } from "../../stages/pipeline.js";
import type { Task } from "../../../../runtime/scheduling/task.js";
import { dividerFor } from "../../threads/pieces.js";
import { evaluateWindow } from "./evaluate.js";
import { SortedPartitions } from "./sorted-partitions.js";
import { collectFrames, planTyped, type TypedPlan } from "./typed-plan.js";
import type { ColumnOf } from "./window-input.js";

export class WindowExec extends UnaryExec {
  readonly output: readonly Attribute[];
  override readonly endsStage = true;
  private readonly input: StoredInput;

  /** With a `rankLimit`, it may leave out rows whose rank is beyond it. */
  constructor(
    private readonly plan: Window,
    child: PhysicalPlan,
    private readonly rankLimit?: RankLimit,
  ) {
    super(child);
    this.output = plan.output;
    this.input = new StoredInput(this, [
      ...child.output,
      ...plan.expressions.flatMap((alias) => storedChildren(alias.child)),
    ]);
  }

  produce(run: QueryRun, _filters: readonly KeyFilter[], consume: Consumer): Task {
    return this.produceFrom(run, this.child, 0, consume);
  }

  private *produceFrom(run: QueryRun, source: Producer, depth: number, consume: Consumer): Task {
    const { input, child, plan } = this;
    const [{ child: first }] = plan.expressions;
    const keyOrdinals = input.ordinalsOf(first.partitionBy);
    const partitions = new Partitions(run, { holder: "A window's partition", keyOrdinals, depth });
    try {
      yield* input.read(run, source, [], (batch) => partitions.add(batch));
      if (partitions.isSpilled) {
        for (const part of partitions.producers(child.output)) {
          yield* this.produceFrom(run, part, depth + 1, consume);
        }
        return;
      }
      const lease = new Lease();
      const batch = yield* input.whole(run, partitions.held.take(), lease);
      yield* consume(yield* this.evaluate(run, yield* this.withinLimit(batch), lease));
      lease.end();
    } finally {
      partitions.close();
    }
  }

  private *withinLimit(batch: Batch): Task<Batch> {
    if (this.rankLimit === undefined) return batch;
    const [{ child: first }] = this.plan.expressions;
    const rows = yield* leadingRows(
      this.keysOf(first, batch),
      first.partitionBy.length,
      batch.length,
      this.rankLimit,
    );
    return rows === undefined ? batch : takeRows(batch, rows);
  }

  private *evaluate(run: QueryRun, batch: Batch, lease: Lease): Task<Pipeline> {
    const { expressions } = this.plan;
    const [{ child: first }] = expressions;
    const divide = dividerFor(run.resources.threads, batch.length);
    const partitionKeys = first.partitionBy.length;
    const sorted = yield* sortRows(this.keysOf(first, batch), batch.length, { partitionKeys, lease, divide });

    const columnOf: ColumnOf = (child) => this.input.columnsOf(batch, [child]).at(0);
    const input = { columnOf, rowCount: batch.length, lease, divide };
    const plans: (TypedPlan | undefined)[] = [];
    for (const alias of expressions) plans.push(yield* planTyped(alias.child, input));
    const typed = plans.flatMap((plan) => plan?.typed ?? []);
    yield* fillWindows(typed, sorted, divide);

    const partitions = new SortedPartitions(sorted.boundaries);
    const added: AddedColumn[] = [];
    for (const [index, alias] of expressions.entries()) {
      const [attribute, plan] = [alias.toAttribute(), plans[index]];
      if (plan !== undefined) added.push(typedColumn(attribute, plan));
      else {
        const vector =
          (yield* collectFrames(alias.child, columnOf, sorted)) ??
          (yield* evaluateWindow(alias.child, columnOf, sorted.rows, partitions));
        added.push({ attribute, vector });
      }
    }
    return yield* inOrder(sorted.rows, this.input.stored, batch, added, this.rankLimit === undefined);
  }

  private keysOf({ partitionBy, orderBy }: WindowExpression, batch: Batch): SortKey[] {
    const order = [
      ...partitionBy.map((expression) => ({ expression, ascending: true, nullsFirst: true })),
      ...orderBy,
    ];
    return this.input.sortKeysOf(batch, order);
  }

  describe(): string {
    return this.plan.describe();
  }
}

/** A constant argument is not worth a column, which would also keep a stored table from being read in place. */
function storedChildren({ call, children }: WindowExpression): Expression[] {
  return children.filter((child, index) => index >= call.children.length || !(child instanceof Literal));
}

function typedColumn(attribute: Attribute, { typed: { results }, picks }: TypedPlan): AddedColumn {
  const kind = picks === undefined ? valueKindOf(attribute.dataType) : "int";
  return { attribute, picks, vector: { kind, ...results, pool: null, min: -Infinity, max: Infinity } };
}
