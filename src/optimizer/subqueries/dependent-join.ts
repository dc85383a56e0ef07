/** Joins whose right side reads the left row, as ordinary joins. */
import type { Expression } from "../../expressions/expression.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import { Join } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { Aggregate } from "../../plans/operators.js";
import { Project } from "../../plans/operators.js";
import { rewriteNamed } from "../../plans/rewrite-named.js";
import { alike, conditionOf, filtered, selected } from "../build.js";
import { Correlation } from "./correlation.js";
import { DomainJoin } from "./domain-join.js";
import { joinAggregates } from "./per-group.js";
import { pullUp, pullUpGrouped } from "./pull-up.js";

/** A plan without correlation, and the conditions that pair an outer row with its rows of the subquery. */
export interface Decorrelated {
  readonly plan: LogicalPlan;
  readonly conditions: readonly Expression[];
}

export function decorrelate(input: LogicalPlan, subquery: LogicalPlan): Decorrelated {
  const correlation = new Correlation(input, subquery);
  const pulled = pullUp(subquery, correlation);
  if (pulled !== undefined) {
    return { plan: pulled.plan, conditions: pulled.predicates.map((each) => correlation.resolve(each)) };
  }
  const { plan, columns } = new DomainJoin(input, correlation).tag(subquery);
  return { plan, conditions: alike(correlation.attributes, columns) };
}

export function withoutLateral(join: Join): LogicalPlan {
  const { type, left, right, condition, options } = join;
  if (type === "inner") {
    return selected(filtered(crossApply(left, right), conjunctsOf(condition)), join.output);
  }
  const { plan, conditions } = decorrelate(left, right);
  const combined = conditionOf([...conditions, ...conjunctsOf(condition)]);
  return selected(new Join(type, left, plan, combined, { ...options, lateral: false }), join.output);
}

/** Each row of `input` beside each of its rows of the subquery, perhaps with further columns. */
export function crossApply(input: LogicalPlan, subquery: LogicalPlan): LogicalPlan {
  if (isOneRowOfNothing(subquery)) return input;
  const correlation = new Correlation(input, subquery);
  const resolve = (expression: Expression): Expression => correlation.resolve(expression);

  // What works a row at a time can do so above the join, where the outer row is at hand.
  if (correlation.isInPlan(subquery)) {
    if (subquery.kind === "project") {
      const columns = rewriteNamed(subquery.expressions, resolve);
      return new Project([...input.output, ...columns], crossApply(input, subquery.child));
    }
    if (subquery.kind === "filter" || subquery.kind === "generate") {
      return subquery.mapExpressions(resolve).withChildren([crossApply(input, subquery.child)]);
    }
    if (isTotal(subquery) && !correlation.isInOperator(subquery)) {
      const grouped = pullUpGrouped(subquery.child, correlation);
      if (grouped !== undefined) {
        return joinAggregates(input, subquery, grouped.plan, grouped.keys, grouped.predicates.map(resolve));
      }
    }
  }
  const { plan, conditions } = decorrelate(input, subquery);
  // Where every row has exactly one match, a left join says that none is lost.
  return new Join(
    isTotal(subquery) && conditions.length > 0 ? "left" : "inner",
    input,
    plan,
    conditionOf(conditions),
  );
}

export function hasExactlyOneRow(plan: LogicalPlan): boolean {
  return plan.kind === "project" ? hasExactlyOneRow(plan.child) : isTotal(plan) || isOneRowOfNothing(plan);
}

function isTotal(plan: LogicalPlan): plan is Aggregate {
  return plan.kind === "aggregate" && plan.keys.length === 0;
}

function isOneRowOfNothing(plan: LogicalPlan): boolean {
  return plan.kind === "values" && plan.rows.length === 1 && plan.output.length === 0;
}
