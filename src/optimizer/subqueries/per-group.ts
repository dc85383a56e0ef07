/** A LIMIT or an aggregate without keys, applied to each group of rows instead of to all of them. */
import { Alias, type Attribute } from "../../expressions/attribute.js";
import { CaseWhen } from "../../functions/conditionals/case-when.js";
import { Coalesce } from "../../functions/conditionals/coalesce.js";
import { type Expression, referencesOf } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { greaterThan, lessOrEqual } from "../../functions/predicates/comparisons.js";
import { isNull } from "../../functions/predicates/null-tests.js";
import type { SortOrder } from "../../expressions/sort-order.js";
import { INT_MAX } from "../../../runtime/values.js";
import { Join } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { Limit } from "../../plans/operators.js";
import { Aggregate, Project } from "../../plans/operators.js";
import { alsoPassing, call, conditionOf, countRows, filtered, intLiteral, numbered } from "../build.js";

export function limitPerGroup(
  { limit, offset }: Limit,
  input: LogicalPlan,
  keys: readonly Attribute[],
  order: readonly SortOrder[],
): LogicalPlan {
  const window = numbered(input, keys, order);
  const row = window.expressions[0].toAttribute();
  const bounds: Expression[] = [];
  if (offset > 0) bounds.push(call(greaterThan, row, intLiteral(offset)));
  if (offset + limit < INT_MAX) bounds.push(call(lessOrEqual, row, intLiteral(offset + limit)));
  return filtered(window, bounds);
}

/** The order of a plan's rows, and the plan with the columns that the order reads. */
export function exposeOrder(plan: LogicalPlan): { plan: LogicalPlan; order: readonly SortOrder[] } {
  if (plan.kind === "sort") return { plan, order: plan.order };
  if (!(plan.kind === "project" || plan.kind === "filter" || plan.kind === "limit")) {
    return { plan, order: [] };
  }

  const { plan: input, order } = exposeOrder(plan.child);
  if (plan.kind !== "project") return { plan: plan.withChildren([input]), order };
  const sortColumns = referencesOf(order.map((key) => key.expression));
  return { plan: new Project(alsoPassing(plan.expressions, input, sortColumns), input), order };
}

/**
 * Gives each row of `left` the aggregates of the group of `input` that the conditions pair it with.
 * A row without a group gets what the aggregate gives for no rows, which for COUNT is not NULL.
 */
export function joinAggregates(
  left: LogicalPlan,
  { aggregates }: Aggregate,
  input: LogicalPlan,
  keys: readonly Attribute[],
  conditions: readonly Expression[],
): LogicalPlan {
  const computed = aggregates.map(({ child, name }) => new Alias(child, name));
  const size = new Alias(countRows(), "size");
  const groups = new Aggregate(keys, [...computed, size], input);
  const hasNoGroup = call(isNull, size.toAttribute().withNullable(true));

  const restored = aggregates.map(({ child, name, id }, index) => {
    const found = computed[index].toAttribute().withNullable(true);
    const ofNothing = new Literal(child.aggregator.result(child.aggregator.initial()), child.dataType);
    if (ofNothing.value === null) return new Alias(found, name, id);
    if (!child.nullable) return new Alias(new Coalesce([found, ofNothing]), name, id);
    return new Alias(new CaseWhen([{ when: hasNoGroup, then: ofNothing }], found), name, id);
  });
  return new Project([...left.output, ...restored], new Join("left", left, groups, conditionOf(conditions)));
}
