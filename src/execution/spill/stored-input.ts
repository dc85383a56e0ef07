import { concatenate, createTableInSteps } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import type { Expression } from "../../expressions/expression.js";
import { streamPipeline } from "../materialize.js";
import type { KeyFilter } from "../operators/key-filter.js";
import type { PhysicalPlan, Producer } from "../operators/physical-plan.js";
import type { QueryRun } from "../query-run.js";
import { kindsOf, placeholderTable } from "../tables.js";
import type { Task } from "../task.js";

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
      if (!this.positions.has(keyOf(expression)))
        this.positions.set(keyOf(expression), this.stored.push(expression) - 1);
    }
  }

  ordinalsOf(expressions: readonly Expression[]): number[] {
    return expressions.map((expression) => this.positions.get(keyOf(expression)) as number);
  }

  columnsOf(batch: Batch, expressions: readonly Expression[]): Batch["columns"] {
    return this.ordinalsOf(expressions).map((ordinal) => batch.columns[ordinal]);
  }

  read(run: QueryRun, input: Producer, filters: readonly KeyFilter[], keep: (batch: Batch) => Task): Task {
    return input.produce(run, filters, (pipeline) =>
      streamPipeline(run, this.owner, pipeline, this.stored, Infinity, keep),
    );
  }

  /** The batches as one, for operators that reach rows at random. */
  *whole(run: QueryRun, batches: readonly Batch[]): Task<Batch> {
    return run.isPreview
      ? concatenate(placeholderTable(this.stored))
      : concatenate(yield* createTableInSteps(kindsOf(this.stored), batches));
  }
}

function keyOf(expression: Expression): string | Expression {
  return expression.deterministic ? expression.semanticKey : expression;
}
