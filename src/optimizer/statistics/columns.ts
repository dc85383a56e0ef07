/** How many different values an expression takes. */
import { Attribute, withoutAlias } from "../../expressions/attribute.js";
import { isCallOf } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { equal } from "../../expressions/predicates/comparisons.js";
import { In } from "../../expressions/predicates/in.js";
import { conjunctsOf } from "../../expressions/predicates/logic.js";
import { Range, Relation, Values } from "../../plans/leaves.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate, Expand, Filter, Project } from "../../plans/operators.js";
import { Union } from "../../plans/set-operations.js";
import { distinctValuesIn } from "./samples.js";

/** A column as it is in its table. Filters on other columns are taken to thin its values out evenly. */
export interface ColumnProfile {
  /** Unknown for a file. */
  readonly distinct: number | undefined;
  readonly table: LogicalPlan;
  readonly tableRows: number;
}

export function rowsInLeaf(leaf: LogicalPlan): number {
  if (leaf instanceof Relation) {
    return leaf.source.kind === "memory" ? leaf.source.table().rowCount : leaf.source.estimatedRows;
  }
  return leaf instanceof Range ? Number(leaf.rowCount) : (leaf as Values).rows.length;
}

/** The profile of an expression over the plan's output. A function of one column has at most its values. */
export function profileOf(expression: Expression, plan: LogicalPlan): ColumnProfile | undefined {
  const id = onlyColumnOf(expression);
  if (id === undefined) return undefined;
  const profile = profileOfColumn(id, plan);
  return profile && expression.dataType.kind === "boolean" ? { ...profile, distinct: 2 } : profile;
}

function onlyColumnOf(expression: Expression): number | undefined {
  if (expression instanceof Attribute) return expression.id;
  const [id, another] = expression.references;
  return another === undefined ? id : undefined;
}

function profileOfColumn(id: number, plan: LogicalPlan): ColumnProfile | undefined {
  const index = plan.output.findIndex((attribute) => attribute.id === id);
  if (index < 0) return undefined;
  if (plan.children.length === 0) {
    return { distinct: distinctInLeaf(plan, index), table: plan, tableRows: rowsInLeaf(plan) };
  }

  if (plan instanceof Aggregate && index >= plan.keys.length) return undefined;
  if (plan instanceof Project || plan instanceof Aggregate) {
    return profileOf(withoutAlias(plan.expressions[index]), plan.child);
  }
  if (plan instanceof Expand) return profileOf(plan.projections[0][index], plan.child);
  if (plan instanceof Union) return profileOf(plan.children[0].output[index], plan.children[0]);

  const profile =
    profileOfColumn(id, plan.children[0]) ?? (plan.children[1] && profileOfColumn(id, plan.children[1]));
  if (profile === undefined || !(plan instanceof Filter)) return profile;
  const allowed = Math.min(...conjunctsOf(plan.condition).map((conjunct) => valuesAllowed(conjunct, id)));
  return allowed < (profile.distinct ?? Infinity) ? { ...profile, distinct: allowed } : profile;
}

function distinctInLeaf(leaf: LogicalPlan, index: number): number | undefined {
  if (leaf instanceof Values) {
    return Math.max(1, new Set(leaf.rows.map((row) => row[index].semanticKey)).size);
  }
  if (!(leaf instanceof Relation)) return Math.max(1, rowsInLeaf(leaf));
  return leaf.source.kind === "memory"
    ? distinctValuesIn(leaf.source.table(), leaf.ordinals[index])
    : undefined;
}

function valuesAllowed(condition: Expression, id: number): number {
  if (!(condition instanceof In) && !isCallOf(condition, equal)) return Infinity;
  const [operand, ...items] = condition.children;
  const listsValues =
    operand instanceof Attribute && operand.id === id && items.every((item) => item.foldable);
  return listsValues ? Math.max(1, items.length) : Infinity;
}
