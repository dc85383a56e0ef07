import { sliceBatch } from "../../../runtime/columns/vector.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { Limit } from "../../plans/operators.js";
import { Chunker, streamPipeline } from "../materialize.js";
import type { QueryRun } from "../query-run.js";
import type { Task } from "../task.js";
import type { KeyFilter } from "./key-filter.js";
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
    // Thrown to unwind the input's producers, however deep, once there are enough rows.
    const enough = Symbol("enough rows");
    const end = offset + limit;
    let seen = 0;

    try {
      if (limit > 0) {
        yield* this.child.produce(run, [], (pipeline) =>
          streamPipeline(run, this, pipeline, this.output, end - seen, function* (batch) {
            const from = Math.max(0, offset - seen);
            const to = Math.min(batch.length, end - seen);
            seen += batch.length;
            if (from < to) yield* chunker.add(sliceBatch(batch, from, to));
            if (seen >= end) throw enough;
          }),
        );
      }
    } catch (thrown) {
      if (thrown !== enough) throw thrown;
    }
    yield* chunker.finish();
  }

  describe(): string {
    return this.plan.describe();
  }
}
