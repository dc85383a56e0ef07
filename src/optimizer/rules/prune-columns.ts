/** Drops the columns that nothing reads, down to the sources. */
import type { Attribute } from "../../expressions/attribute.js";
import { ONE_ROW, Relation, Values } from "../../plans/leaves.js";
import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate, Expand, Project, Window } from "../../plans/operators.js";
import { Union } from "../../plans/set-operations.js";
import { selected } from "../build.js";
import type { PlanRule } from "../rule.js";
import { withInputs } from "../traversal.js";

export const pruneColumns: PlanRule = { name: "ColumnPruning", apply: (plan) => pruneTo(plan, plan.output) };

function pruneTo(plan: LogicalPlan, columns: readonly Attribute[]): LogicalPlan {
  return selected(prune(plan, idsOf(columns)), columns);
}

/** A plan with the wanted columns, and perhaps others. */
function prune(plan: LogicalPlan, wanted: ReadonlySet<number>): LogicalPlan {
  if (plan.kind === "union") {
    const keep = keeperOf(plan, wanted);
    return new Union(
      plan.children.map((child) => pruneTo(child, keep(child.output))),
      keep(plan.output),
    );
  }
  if (plan.kind === "join" && plan.options.mark !== undefined && !wanted.has(plan.options.mark.id)) {
    return prune(plan.left, wanted);
  }
  if (plan.kind === "window" && !plan.expressions.some(({ id }) => wanted.has(id))) {
    return prune(plan.child, wanted);
  }

  const operator = narrowed(plan, wanted);
  if (operator.children.length === 0) return operator;
  const hidesInput =
    operator.kind === "project" || operator.kind === "aggregate" || operator.kind === "expand";
  const needed = hidesInput ? new Set<number>() : new Set(wanted);
  operator.expressions.forEach((expression) => expression.addReferencesTo(needed));

  // These keep their input's rows, so they should not be handed columns that only a filter below read.
  const storesRows = operator.kind === "join" || operator.kind === "sort" || operator.kind === "window";
  const inputs: LogicalPlan[] = [];
  for (const child of operator.children) {
    const input = prune(child, needed);
    inputs.push(
      storesRows
        ? selected(
            input,
            input.output.filter(({ id }) => needed.has(id)),
          )
        : input,
    );
  }
  return withInputs(operator, inputs);
}

/** Picks, from a list that runs parallel to the plan's output, the items of the wanted columns. */
function keeperOf(
  { output }: LogicalPlan,
  wanted: ReadonlySet<number>,
): <Item>(items: readonly Item[]) => Item[] {
  return (items) => items.filter((_, index) => wanted.has(output[index].id));
}

/** The operator without the unwanted columns that it computes itself. */
function narrowed(plan: LogicalPlan, wanted: ReadonlySet<number>): LogicalPlan {
  const isWanted = ({ id }: { id: number }): boolean => wanted.has(id);
  if (plan.output.every(isWanted)) return plan;
  const keep = keeperOf(plan, wanted);
  switch (plan.kind) {
    case "relation":
      return new Relation(plan.source, keep(plan.output), keep(plan.ordinals));
    case "values":
      return new Values(keep(plan.output), plan.rows.map(keep));
    case "project":
      return new Project(keep(plan.expressions), plan.child);
    case "expand":
      return new Expand(plan.projections.map(keep), keep(plan.output), plan.child);
    case "window":
      return new Window(plan.expressions.filter(isWanted), plan.child);
    case "aggregate": {
      const aggregates = plan.aggregates.filter(isWanted);
      return plan.keys.length + aggregates.length === 0
        ? ONE_ROW
        : new Aggregate(plan.keys, aggregates, plan.child);
    }
    case "series":
    case "filter":
    case "generate":
    case "sort":
    case "limit":
    case "broadcastHint":
    case "join":
    case "union":
    case "setOperation":
      return plan;
  }
}
