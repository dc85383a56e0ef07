import { createTableInSteps } from "../../../runtime/columns/table.js";
import type { Attribute } from "../../expressions/attribute.js";
import { streamWhile } from "../materialize.js";
import type { QueryRun } from "../query-run.js";
import { HeldRows } from "../spill/held-rows.js";
import { pipelineOver } from "../stages/pipeline.js";
import { kindsOf } from "../tables.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import type { KeyFilter } from "./scan/key-filter.js";
import { type Consumer, type PhysicalPlan, UnaryExec } from "./physical-plan.js";

/** One of several inputs that give the same rows. The first to run keeps them for the others, if they fit. */
export class ReuseExec extends UnaryExec {
  readonly output: readonly Attribute[] = this.child.output;
  override readonly endsStage = true;

  constructor(
    private readonly key: number | string,
    child: PhysicalPlan,
  ) {
    super(child);
  }

  *produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    if (!run.isPreview && !run.reusable.has(this.key)) yield* this.keepRows(run);
    const table = run.reusable.get(this.key);
    yield* table === undefined
      ? this.child.produce(run, filters, consume)
      : consume(pipelineOver(table, this.output));
  }

  private *keepRows(run: QueryRun): Task {
    const held = new HeldRows(run.memory);
    const fits = yield* streamWhile(run, this, this.child, function* (batch) {
      held.add(batch);
      yield;
      return !held.isOverShare;
    });
    if (!fits) held.release();
    const table = fits ? yield* createTableInSteps(kindsOf(this.output), held.take()) : undefined;
    run.reusable.set(this.key, table);
  }

  describe(): string {
    return `Reuse [id=${this.key}]`;
  }
}
