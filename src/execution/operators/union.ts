import type { Task } from "../../../runtime/scheduling/task.js";
import { Alias, type Attribute } from "../../expressions/attribute.js";
import type { QueryRun } from "../query-run.js";
import { extended } from "../stages/pipeline.js";
import { type Consumer, type OrderWaiver, PhysicalPlan, type PlanInput } from "./physical-plan.js";
import { projectOperator } from "./project.js";
import { filtersThrough, type KeyFilter } from "./scan/key-filter.js";

/** Hands on the pipelines of each input in turn, so that what is above is fused into every one of them. */
export class UnionExec extends PhysicalPlan {
  readonly inputs: readonly PlanInput[];

  constructor(
    children: readonly PhysicalPlan[],
    readonly output: readonly Attribute[],
  ) {
    super();
    this.inputs = children.map((plan) => ({ plan, isFused: true }));
  }

  *produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    for (const { plan } of this.inputs) {
      const columns = this.output.map(({ name, id }, ordinal) => new Alias(plan.output[ordinal], name, id));
      const rename = projectOperator(columns);
      yield* plan.produce(run, filtersThrough(filters, columns), (pipeline) =>
        consume(extended(pipeline, rename)),
      );
      // Compiling the stages of a thousand small inputs takes long, though none has rows enough to pause.
      yield;
    }
  }

  override waiveOrder(waiver: OrderWaiver): void {
    if (waiver.among === undefined) for (const { plan } of this.inputs) plan.waiveOrder(waiver);
  }

  describe(): string {
    return "Union";
  }
}
