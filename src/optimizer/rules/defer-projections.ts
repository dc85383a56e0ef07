/**
 * Computes a column that may fail after the filters and joins that do not read it. Spark's generated code
 * evaluates a column only where it is first used, and so never for the rows that are dropped before.
 */
import { Alias } from "../../expressions/attribute.js";
import { referencesOf } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { passesRowsOf, SIDES } from "../../plans/join-traits.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Project } from "../../plans/operators.js";
import { selected } from "../build.js";
import { callsUserFunction, partition } from "../../plans/expression-traits.js";
import { mayFail } from "../../plans/fallibility.js";
import type { PlanRule } from "../rule.js";
import { estimateRows } from "../statistics.js";
import { rewriteOperators } from "../traversal.js";

export const deferProjections: PlanRule = {
  name: "DeferProjections",
  apply: (root) => rewriteOperators(root, Pattern.Operator, defer),
};

/** A join that makes many more rows than an input has would multiply the work. Spark computes such a small side at once. */
const MAX_GROWTH = 1.25;
const FEW_ROWS = 4096;

/** A plan without some of its columns, and the projections that add those, each of which may read the earlier. */
interface Split {
  readonly early: LogicalPlan;
  readonly late: readonly (readonly Alias[])[];
}

function defer(plan: LogicalPlan): LogicalPlan {
  if (plan.kind !== "join" && plan.kind !== "filter") return plan;
  const splits = plan.children.map((input, position): Split => {
    const whole = { early: input, late: [] };
    if (input.kind !== "project" || (plan.kind === "join" && !passesRowsOf(plan.type, SIDES[position]))) {
      return whole;
    }
    const parts = split(input, referencesOf(plan.expressions));
    const pays =
      parts.late.flat().some(mayFail) &&
      estimateRows(plan) <= Math.max(FEW_ROWS, MAX_GROWTH * estimateRows(input));
    return pays ? parts : whole;
  });
  const late = splits.flatMap((parts) => parts.late);
  if (late.length === 0) return plan;

  // Columns that a projection used to hide now meet those of the other side.
  const ids = [...splits.flatMap(({ early }) => early.output), ...late.flat()].map(({ id }) => id);
  if (new Set(ids).size < ids.length) return plan;
  const operator = plan.withChildren(splits.map(({ early }) => early));
  return selected(late.reduce(withMoreColumns, operator), plan.output);
}

function split(plan: LogicalPlan, needed: ReadonlySet<number>): Split {
  if (
    plan.kind !== "project" ||
    !plan.expressions.every((column) => column.deterministic && !callsUserFunction(column))
  ) {
    return { early: plan, late: [] };
  }
  const computed = plan.expressions.filter((column) => column instanceof Alias);
  const [now, later] = partition(computed, ({ id }) => needed.has(id));
  const { early, late } = split(plan.child, new Set([...needed, ...referencesOf(now)]));
  return { early: withMoreColumns(early, now), late: later.length === 0 ? late : [...late, later] };
}

function withMoreColumns(plan: LogicalPlan, columns: readonly Alias[]): LogicalPlan {
  return columns.length === 0 ? plan : new Project([...plan.output, ...columns], plan);
}
