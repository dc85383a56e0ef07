/** Drops the columns that nothing reads, down to the sources. */
import type { Attribute } from "../../expressions/attribute.js";
import { CommonTableScan } from "../../plans/common-tables.js";
import { ONE_ROW, Relation, Values } from "../../plans/leaves.js";
import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate, Expand, Project, Window } from "../../plans/operators.js";
import { Union } from "../../plans/set-operations.js";
import { selected } from "../build.js";
import { type Demand, fitToDemands } from "../common-tables/demands.js";
import type { PlanRule } from "../rule.js";
import { withInputs } from "../traversal.js";

export const pruneColumns: PlanRule = { name: "ColumnPruning", apply: (plan) => pruneTo(plan, plan.output) };

function pruneTo(plan: LogicalPlan, columns: readonly Attribute[]): LogicalPlan {
  return selected(prune(plan, idsOf(columns)), columns);
}

/** A plan with the wanted columns, and perhaps others. */
function prune(plan: LogicalPlan, wanted: ReadonlySet<number>): LogicalPlan {
  if (plan.kind === "join" && plan.options.mark !== undefined && !wanted.has(plan.options.mark.id)) {
    return prune(plan.left, wanted);
  }
  if (plan.kind === "window" && !plan.expressions.some(({ id }) => wanted.has(id))) {
    return prune(plan.child, wanted);
  }

  const operator = narrowed(plan, wanted);
  const alsoReading = (ids: Set<number>): Set<number> => {
    for (const expression of operator.expressions) expression.addReferencesTo(ids);
    return ids;
  };
  switch (operator.kind) {
    case "relation":
    case "values":
    case "series":
    case "commonTableScan":
      return operator;
    case "project":
    case "aggregate":
    case "expand":
      return withInputs(operator, [prune(operator.child, alsoReading(new Set()))]);
    case "filter":
    case "generate":
    case "limit":
    case "broadcastHint":
      return withInputs(operator, [prune(operator.child, alsoReading(new Set(wanted)))]);
    case "join":
    case "sort":
    case "window": {
      // These keep their input's rows, so they should not be handed columns that only a filter below read.
      const needed = alsoReading(new Set(wanted));
      const inputs: LogicalPlan[] = [];
      for (const child of operator.children) inputs.push(withOnly(prune(child, needed), needed));
      return withInputs(operator, inputs);
    }
    case "union": {
      const keep = keeperOf(operator, wanted);
      return new Union(
        operator.children.map((child) => pruneTo(child, keep(child.output))),
        keep(operator.output),
      );
    }
    case "setOperation":
      return operator.mapChildren((child) => pruneTo(child, child.output));
    case "with":
      return fitToDemands(operator, prune(operator.body, wanted), pruneCommonTable);
  }
}

function withOnly(plan: LogicalPlan, ids: ReadonlySet<number>): LogicalPlan {
  return selected(
    plan,
    plan.output.filter(({ id }) => ids.has(id)),
  );
}

function pruneCommonTable(definition: LogicalPlan, demands: readonly Demand[]): LogicalPlan {
  const read = idsOf(demands.flatMap(({ scan }) => scan.columns));
  return withOnly(prune(definition, read), read);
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
    case "commonTableScan":
      return new CommonTableScan(plan.table, keep(plan.output), keep(plan.columns), plan.estimatedRows);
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
    case "with":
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
