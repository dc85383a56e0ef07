import { type Batch, sliceBatch } from "../../../runtime/columns/vector.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { Limit } from "../../plans/operators.js";
import { Chunker, streamWhile } from "../materialize.js";
import type { QueryRun } from "../query-run.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import type { KeyFilter } from "./scan/key-filter.js";
import { type Consumer, type PhysicalPlan, UnaryExec } from "./physical-plan.js";

export class LimitExec extends UnaryExec {
  readonly output: readonly Attribute[] = this.child.output;
  override readonly endsStage = true;

  constructor(
    private readonly plan: Limit,
    child: PhysicalPlan,
  ) {
    super(child);
  }

  *produce(run: QueryRun, _filters: readonly KeyFilter[], consume: Consumer): Task {
    const { limit, offset } = this.plan;
    const chunker = new Chunker(run, this.output, consume);
    const end = offset + limit;
    let seen = 0;
    const keep = function* (batch: Batch): Task<boolean> {
      const from = Math.max(0, offset - seen);
      const to = Math.min(batch.length, end - seen);
      seen += batch.length;
      if (from < to) yield* chunker.add(sliceBatch(batch, from, to));
      return seen < end;
    };
    if (limit > 0) yield* streamWhile(run, this, this.child, keep, () => end - seen);
    yield* chunker.finish();
  }

  describe(): string {
    return this.plan.describe();
  }
}
