import type { Task } from "../../../runtime/scheduling/task.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import type { QueryRun } from "../query-run.js";
import type { Pipeline } from "../stages/pipeline.js";
import type { KeyFilter } from "./scan/key-filter.js";

/** Runs a pipeline to its end. */
export type Consumer = (pipeline: Pipeline) => Task;

/** An input: another operator, or a partition of its rows that was spilled. */
export type Producer = Pick<PhysicalPlan, "produce">;

export interface OrderWaiver {
  /** Set if it holds only for rows that differ in one of these columns, as under a sort by them. */
  readonly among?: ReadonlySet<number> | undefined;
  /** Whether the rows' strings will be read, which is quickest in the order in which they are stored. */
  readonly readsStrings: boolean;
}

export function readsStrings(expressions: readonly Expression[]): boolean {
  return expressions.some((each) => each.some(({ dataType }) => dataType.kind === "string"));
}

export interface PlanInput {
  readonly plan: PhysicalPlan;
  /** Whether its rows flow into the operator within one stage, or are stored first. */
  readonly isFused: boolean;
}

/**
 * An operator of the compiled path. Stages are generated one at a time, each just before it runs, so each is
 * compiled for the measured ranges, NULLs and dictionaries of what it reads.
 */
export abstract class PhysicalPlan {
  abstract readonly output: readonly Attribute[];
  abstract readonly inputs: readonly PlanInput[];
  /** Set if the operator takes in its whole input before it gives a row, so that a new stage starts above it. */
  readonly endsStage: boolean = false;

  /**
   * Runs whatever has to finish first, and then hands `consume` the pipelines that together give this operator's
   * rows, in order. It may leave out rows that one of the `filters` rejects.
   */
  abstract produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task;

  /** Tells the operator that the order of its rows changes no result. */
  waiveOrder(_waiver: OrderWaiver): void {}

  /** The operator's line in `explain`. */
  abstract describe(): string;
}

export abstract class UnaryExec extends PhysicalPlan {
  readonly inputs: readonly PlanInput[];

  constructor(readonly child: PhysicalPlan) {
    super();
    this.inputs = [{ plan: child, isFused: true }];
  }
}
