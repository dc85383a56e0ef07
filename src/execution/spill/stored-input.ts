import type { Lease } from "../../../runtime/columns/lease.js";
import { concatenate, concatenateInSteps, createTableInSteps } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import type { SortKey } from "../../../runtime/kernels/sorting/key-words.js";
import type { Expression } from "../../expressions/expression.js";
import type { SortOrder } from "../../expressions/sort-order.js";
import { streamPipeline } from "../materialize.js";
import type { KeyFilter } from "../operators/scan/key-filter.js";
import type { PhysicalPlan, Producer } from "../operators/physical-plan.js";
import type { QueryRun } from "../query-run.js";
import { kindsOf, placeholderTable } from "../tables.js";
import type { Task } from "../../../runtime/scheduling/task.js";

/** The columns that a blocking operator stores of its input. An expression that is asked for twice is stored once. */
export class StoredInput {
  readonly stored: Expression[] = [];
  private readonly positions = new Map<string | Expression, number>();

  /** `owner` is the operator under which the stage is listed. The input's own columns come first. */
  constructor(
    private readonly owner: PhysicalPlan,
    expressions: readonly Expression[],
  ) {
    for (const expression of expressions) {
      if (!this.positions.has(keyOf(expression))) {
        this.positions.set(keyOf(expression), this.stored.push(expression) - 1);
      }
    }
  }

  ordinalsOf(expressions: readonly Expression[]): number[] {
    return expressions.map((expression) => this.positions.get(keyOf(expression)) as number);
  }

  columnsOf(batch: Batch, expressions: readonly Expression[]): Batch["columns"] {
    return this.ordinalsOf(expressions).map((ordinal) => batch.columns[ordinal]);
  }

  sortKeysOf(batch: Batch, order: readonly SortOrder[]): SortKey[] {
    const vectors = this.columnsOf(
      batch,
      order.map((key) => key.expression),
    );
    return order.map(({ ascending, nullsFirst }, index) => ({
      vector: vectors[index],
      ascending,
      nullsFirst,
    }));
  }

  read(run: QueryRun, input: Producer, filters: readonly KeyFilter[], keep: (batch: Batch) => Task): Task {
    return input.produce(run, filters, (pipeline) =>
      streamPipeline(run, this.owner, pipeline, this.stored, Infinity, keep),
    );
  }

  /** The batches as one, for operators that reach rows at random. Workers can read the arrays of a lease. */
  *whole(run: QueryRun, batches: readonly Batch[], lease?: Lease): Task<Batch> {
    if (run.isPreview) return concatenate(placeholderTable(this.stored));
    return yield* concatenateInSteps(yield* createTableInSteps(kindsOf(this.stored), batches), lease);
  }
}

function keyOf(expression: Expression): string | Expression {
  return expression.deterministic ? expression.semanticKey : expression;
}
