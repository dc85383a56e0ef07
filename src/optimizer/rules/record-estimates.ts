/** Writes estimates of rows into the operators that execution sizes or arranges by them. It has to come last. */
import { Pattern } from "../../expressions/patterns.js";
import { Join } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate } from "../../plans/operators.js";
import type { PlanRule } from "../rule.js";
import { estimateRows } from "../statistics.js";
import { rewriteOperators } from "../traversal.js";

export const recordEstimates: PlanRule = { name: "RecordEstimates", required: true, apply: withEstimates };

/** It estimates the original operators, whose estimates are remembered. */
function withEstimates(plan: LogicalPlan): LogicalPlan {
  return rewriteOperators(plan, Pattern.Operator, (operator, original) => {
    if (operator.kind === "aggregate") {
      const estimates = { inputRows: estimateRows(original.children[0]), groups: estimateRows(original) };
      return new Aggregate(operator.keys, operator.aggregates, operator.child, estimates);
    }
    if (operator.kind !== "join") return operator;
    const [left, right] = original.children.map(estimateRows);
    const estimates = { left, right, output: estimateRows(original) };
    return new Join(
      operator.type,
      operator.left,
      operator.right,
      operator.condition,
      operator.options,
      estimates,
    );
  });
}
