import { createTable } from "../../../runtime/columns/table.js";
import type { Attribute } from "../../expressions/attribute.js";
import { streamPipeline } from "../materialize.js";
import type { QueryRun } from "../query-run.js";
import { HeldRows } from "../spill/held-rows.js";
import { pipelineOver } from "../stages/pipeline.js";
import { kindsOf } from "../tables.js";
import type { Task } from "../task.js";
import type { KeyFilter } from "./key-filter.js";
import { type Consumer, type PhysicalPlan, UnaryExec } from "./physical-plan.js";

/** One of several inputs that give the same rows. The first to run keeps them for the others, if they fit. */
export class ReuseExec extends UnaryExec {
  readonly output: readonly Attribute[] = this.child.output;
  override readonly endsStage = true;

  constructor(
    private readonly key: number,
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
    // Thrown to unwind the input's producers.
    const tooLarge = Symbol("too large to keep");
    try {
      yield* this.child.produce(run, [], (pipeline) =>
        streamPipeline(run, this, pipeline, this.output, Infinity, function* (batch) {
          held.add(batch);
          if (held.isOverShare) throw tooLarge;
          yield;
        }),
      );
      run.reusable.set(this.key, createTable(kindsOf(this.output), held.take()));
    } catch (thrown) {
      if (thrown !== tooLarge) throw thrown;
      held.release();
      run.reusable.set(this.key, undefined);
    }
  }

  describe(): string {
    return `Reuse [id=${this.key}]`;
  }
}
