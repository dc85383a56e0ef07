/** Drops the rows that a NULL will disqualify anyway before they reach work that may fail, as Spark always does. */
import { And } from "../../functions/predicates/logic.js";
import { isNotNull } from "../../functions/predicates/null-tests.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { call, filtered } from "../build.js";
import { mayFailItself } from "../../plans/fallibility.js";
import { requiredOfInput } from "../required-columns.js";
import type { PlanRule } from "../rule.js";
import { withInputs } from "../traversal.js";

export const inferNotNull: PlanRule = { name: "InferIsNotNull", apply: (plan) => visit(plan, [], false) };

function visit(plan: LogicalPlan, required: readonly number[], feedsFallible: boolean): LogicalPlan {
  const inputs: LogicalPlan[] = [];
  for (const [position, child] of plan.children.entries()) {
    const below = requiredOfInput(plan, position, required);
    inputs.push(visit(child, below, below.length > 0 && (feedsFallible || needsGuard(plan, required))));
  }
  const tested = feedsFallible
    ? storedColumnsOf(plan).filter(({ id, nullable }) => nullable && required.includes(id))
    : [];
  return filtered(
    withInputs(plan, inputs),
    tested.map((column) => call(isNotNull, column)),
  );
}

function needsGuard(plan: LogicalPlan, required: readonly number[]): boolean {
  // One condition on one column is NULL, and so cannot fail, where that column is.
  const isOwnGuard =
    plan.kind === "filter" &&
    required.length === 0 &&
    plan.condition.references.size === 1 &&
    !(plan.condition instanceof And);
  return !isOwnGuard && mayFailItself(plan);
}

/** A test of any other column would sink further, and there evaluate what may fail. */
function storedColumnsOf(plan: LogicalPlan): LogicalPlan["output"] {
  if (plan.kind === "aggregate") return plan.output.slice(plan.keys.length);
  if (plan.kind === "window") return plan.output.slice(plan.child.output.length);
  return plan.children.length === 0 || plan.kind === "limit" ? plan.output : [];
}
