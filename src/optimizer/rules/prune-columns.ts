/** Drops the columns that nothing reads, down to the sources. */
import type { AggregateCall } from "../../expressions/aggregate-call.js";
import { Attribute, withoutAlias } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { CommonTableScan } from "../../plans/common-tables.js";
import { splitJoinCondition } from "../../plans/join-keys.js";
import type { Join } from "../../plans/join.js";
import { ONE_ROW, Values } from "../../plans/leaves.js";
import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate, Expand, Project, Window } from "../../plans/operators.js";
import { Union } from "../../plans/set-operations.js";
import { containsType, isFloating } from "../../types/type-traits.js";
import { selected } from "../build.js";
import { type Demand, fitToDemands } from "../common-tables/demands.js";
import { benefitsFromGuards } from "../../plans/fallibility.js";
import type { PlanRule } from "../rule.js";
import { hasExactlyOneRow } from "../subqueries/dependent-join.js";
import { withInputs } from "../traversal.js";

export const pruneColumns: PlanRule = { name: "ColumnPruning", apply: (plan) => pruneTo(plan, plan.output) };

function pruneTo(plan: LogicalPlan, columns: readonly Attribute[]): LogicalPlan {
  return selected(prune(plan, idsOf(columns)), columns);
}

/** A plan with the wanted columns, and perhaps others. */
function prune(plan: LogicalPlan, wanted: ReadonlySet<number>): LogicalPlan {
  if (plan.kind === "join" && onlyAddsColumns(plan)) {
    const isIdle = !plan.output.slice(plan.left.output.length).some(({ id }) => wanted.has(id));
    if (isIdle) return prune(plan.left, wanted);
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
    case "aggregate": {
      const ignoresRepeats =
        operator.aggregates.every(({ child }) => isExtreme(child)) && operator.deterministic;
      const input = ignoresRepeats ? withRepeats(operator.child) : operator.child;
      return withInputs(operator, [prune(input, alsoReading(new Set()))]);
    }
    case "project":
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

/** Whether the join gives each left row once: it is that of a subquery, or a left join on all the keys of groups. */
function onlyAddsColumns(join: Join): boolean {
  if (join.type === "mark" || join.type === "single") return true;
  if (join.type === "inner") return join.condition === undefined && hasExactlyOneRow(join.right);
  return (
    join.type === "left" &&
    isUniqueOn(
      join.right,
      splitJoinCondition(join).keys.map(({ right }) => right),
    )
  );
}

function isUniqueOn(plan: LogicalPlan, keys: readonly Expression[]): boolean {
  const ids = idsOf(keys.filter((key) => key instanceof Attribute));
  if (plan.kind === "aggregate") return plan.keys.every(({ id }) => ids.has(id));
  if (plan.kind === "filter") return isUniqueOn(plan.child, keys);
  return (
    plan.kind === "project" &&
    isUniqueOn(plan.child, plan.expressions.filter(({ id }) => ids.has(id)).map(withoutAlias))
  );
}

function isExtreme({ aggregator: { inline } }: AggregateCall): boolean {
  return inline === "min" || inline === "max";
}

/** Without a DISTINCT at its top that would keep columns which may fail from being pruned. */
function withRepeats(plan: LogicalPlan): LogicalPlan {
  if (!benefitsFromGuards(plan) || !plan.deterministic) return plan;
  if (plan.kind === "project") return plan.mapChildren(withRepeats);
  const isDistinct = plan.kind === "aggregate" && plan.aggregates.length === 0 && plan.keys.length > 0;
  // Grouping also turns -0.0 into 0.0.
  const keepsValues = !plan.output.some(({ dataType }) => containsType(dataType, isFloating));
  return isDistinct && keepsValues ? new Project(plan.keys, plan.child) : plan;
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
      return plan.withOnly(isWanted);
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
