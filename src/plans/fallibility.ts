/**
 * What can raise an error for some row. Such work should see no row that Spark would have dropped before it, so
 * several rules move filters and joins beneath it. Where nothing can fail, they leave the plan alone.
 */
import { Call } from "../expressions/call.js";
import type { Expression } from "../expressions/expression.js";
import { Cast } from "../functions/casts/cast.js";
import type { LogicalPlan } from "./logical-plan.js";
import { isDatetime, isFloating, isNumeric } from "../types/type-traits.js";
import { isWideningCast } from "./expression-traits.js";

function isFallibleNode(node: Expression): boolean {
  if (node instanceof Cast) {
    const [from, to] = [node.child.dataType, node.dataType];
    const isTotal =
      to.kind === "string" || (isNumeric(from) && isFloating(to)) || (isDatetime(from) && isDatetime(to));
    return node.mode === "ansi" && !isTotal && !isWideningCast(node);
  }
  if (!(node instanceof Call)) return false;
  const { fails } = node.declaration;
  return fails === "onOverflow" ? node.facts.settings.ansi && !isFloating(node.dataType) : fails !== "never";
}

export function mayFail(expression: Expression): boolean {
  return expression.some(isFallibleNode);
}

/** Whether the operator's own expressions may fail. */
export function mayFailItself({ expressions }: LogicalPlan): boolean {
  return expressions.some(mayFail);
}

const benefits = new WeakMap<LogicalPlan, boolean>();

/** Whether dropping rows further down could avert an error. A table's own filter has nothing beneath it. */
export function benefitsFromGuards(plan: LogicalPlan): boolean {
  let answer = benefits.get(plan);
  if (answer === undefined) {
    const filtersTable = plan.kind === "filter" && plan.child.children.length === 0;
    answer = !filtersTable && plan.children.length > 0 && mayFailItself(plan);
    for (const child of plan.children) answer ||= benefitsFromGuards(child);
    benefits.set(plan, answer);
  }
  return answer;
}
