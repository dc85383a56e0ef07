import { createTable, splitBatch } from "../../../runtime/columns/table.js";
import { BATCH_ROWS, createVector, type Vector } from "../../../runtime/columns/vector.js";
import { sortRows } from "../../../runtime/sorting/sort-rows.js";
import { Attribute } from "../../expressions/attribute.js";
import { formatSortOrder, type SortOrder } from "../../expressions/sort-order.js";
import { listOf } from "../../plans/logical-plan.js";
import { INT } from "../../types/data-type.js";
import { withColumns } from "../materialize.js";
import type { QueryRun } from "../query-run.js";
import { extended, type Pipeline, pipelineOver } from "../stages/pipeline.js";
import type { Task } from "../task.js";
import { type KeyFilter, pastCostlyOperator } from "./key-filter.js";
import { type Consumer, type PhysicalPlan, UnaryExec } from "./physical-plan.js";

/** Sorts row numbers, not rows: the stage above reads the stored columns through them. */
export class SortExec extends UnaryExec {
  readonly output: readonly Attribute[] = this.child.output;
  override readonly endsStage = true;

  constructor(
    private readonly order: readonly SortOrder[],
    private readonly window: { readonly limit: number; readonly offset: number },
    child: PhysicalPlan,
  ) {
    super(child);
  }

  produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    const { order, output } = this;
    const { limit, offset } = this.window;
    const keepsAllRows = limit === Infinity && offset === 0;
    const request = {
      owner: this,
      plan: this.child,
      filters: keepsAllRows ? pastCostlyOperator(filters) : [],
      expressions: [...output, ...order.map((key) => key.expression)],
    };
    return withColumns(run, request, function* ({ length, columns }) {
      const keys = order.map((key, index) => ({ ...key, vector: columns[output.length + index] }));
      const end = Math.min(length, offset + limit);
      const { rows } = yield* sortRows([keys], length, end);
      yield* consume(inOrder(rows.subarray(offset, end), output, columns));
    });
  }

  describe(): string {
    const { limit, offset } = this.window;
    const order = listOf(this.order.map((key) => formatSortOrder(key, String)));
    const skipped = offset === 0 ? "" : `, offset=${offset}`;
    return limit === Infinity ? `Sort ${order}${skipped}` : `TakeOrdered(limit=${limit}${skipped}, orderBy=${order})`;
  }
}

/** A pipeline over the given `rows` of whole columns, beside `added` columns that are already in that order. */
export function inOrder(
  rows: Int32Array,
  attributes: readonly Attribute[],
  columns: readonly Vector[],
  added: readonly { readonly attribute: Attribute; readonly vector: Vector }[] = [],
): Pipeline {
  const rowNumber = new Attribute("row", INT, false);
  const vectors = [createVector("int", rows), ...added.map(({ vector }) => vector)];
  const batches = splitBatch({ length: rows.length, columns: vectors }, BATCH_ROWS);
  const table = createTable(vectors.map(({ kind }) => kind), batches);
  return extended(pipelineOver(table, [rowNumber, ...added.map(({ attribute }) => attribute)]), {
    expressions: [],
    fanOut: 1,
    consume(stage, next) {
      const index = stage.builder.constant("sortedRow", stage.lookup(rowNumber).value);
      stage.bindColumns(attributes, columns, index);
      next();
    },
  });
}
