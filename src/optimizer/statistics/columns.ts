/** How many different values an expression takes. */
import { Attribute, withoutAlias } from "../../expressions/attribute.js";
import { isCallOf } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { equal } from "../../functions/predicates/comparisons.js";
import { In } from "../../functions/predicates/in.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import type { CommonTableScan } from "../../plans/common-tables.js";
import type { RangeRelation, Relation, Values } from "../../plans/leaves.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { Filter } from "../../plans/operators.js";
import { sampleOf, type StoredRows, storedRowsOf } from "./samples.js";

/** A column as it is in its table. Filters on other columns are taken to thin its values out evenly. */
export interface ColumnProfile {
  /** Unknown for a file. */
  readonly distinct: number | undefined;
  readonly table: LogicalPlan;
  readonly tableRows: number;
  /** Set while the values are those of a table in memory, as often as they are there. */
  readonly stored?: StoredColumn | undefined;
}

export interface StoredColumn {
  readonly relation: Relation;
  readonly table: StoredRows;
  readonly ordinal: number;
  /** The filter directly above the relation. */
  readonly condition?: Expression;
}

type Leaf = Relation | Values | RangeRelation | CommonTableScan;

export function rowsInLeaf(leaf: Leaf): number {
  if (leaf.kind === "relation") return leaf.source.lastSeen.statistics.rowCount;
  if (leaf.kind === "commonTableScan") return leaf.estimatedRows;
  return leaf.kind === "series" ? Number(leaf.rowCount) : leaf.rows.length;
}

/** The profile of an expression over the plan's output. A function of one column has at most its values. */
export function profileOf(expression: Expression, plan: LogicalPlan): ColumnProfile | undefined {
  const id = onlyColumnOf(expression);
  if (id === undefined) return undefined;
  const profile = profileOfColumn(id, plan);
  if (profile === undefined) return undefined;
  return {
    ...profile,
    distinct: expression.dataType.kind === "boolean" ? 2 : profile.distinct,
    stored: expression instanceof Attribute ? profile.stored : undefined,
  };
}

function onlyColumnOf(expression: Expression): number | undefined {
  if (expression instanceof Attribute) return expression.id;
  const [id, another] = expression.references;
  return another === undefined ? id : undefined;
}

function profileOfColumn(id: number, plan: LogicalPlan): ColumnProfile | undefined {
  const index = plan.output.findIndex((attribute) => attribute.id === id);
  if (index < 0) return undefined;
  switch (plan.kind) {
    case "relation":
    case "values":
    case "commonTableScan":
    case "series": {
      const stored = plan.kind === "relation" ? storedColumnOf(plan, index) : undefined;
      return { distinct: distinctInLeaf(plan, index), table: plan, tableRows: rowsInLeaf(plan), stored };
    }
    case "project":
      return profileOf(withoutAlias(plan.expressions[index]), plan.child);
    case "filter": {
      const profile = profileOfColumn(id, plan.child);
      return profile && afterFilter(profile, id, plan);
    }
    case "aggregate": {
      const key =
        index < plan.keys.length ? profileOf(withoutAlias(plan.keys[index]), plan.child) : undefined;
      return key && { ...key, stored: undefined };
    }
    case "expand":
      return profileOf(plan.projections[0][index], plan.child);
    case "union":
      return profileOf(plan.children[0].output[index], plan.children[0]);
    case "generate":
    case "window":
    case "sort":
    case "limit":
    case "broadcastHint":
      return profileOfColumn(id, plan.child);
    case "with":
      return profileOfColumn(id, plan.body);
    case "join":
    case "setOperation":
      return profileOfColumn(id, plan.left) ?? profileOfColumn(id, plan.right);
  }
}

function afterFilter(profile: ColumnProfile, id: number, { condition, child }: Filter): ColumnProfile {
  const { distinct, stored } = profile;
  const allowed = Math.min(...conjunctsOf(condition).map((conjunct) => valuesAllowed(conjunct, id)));
  if (allowed < (distinct ?? Infinity)) return { ...profile, distinct: allowed, stored: undefined };
  return stored?.relation === child ? { ...profile, stored: { ...stored, condition } } : profile;
}

function storedColumnOf(relation: Relation, index: number): StoredColumn | undefined {
  const table = storedRowsOf(relation);
  return table && { relation, table, ordinal: relation.ordinals[index] };
}

function distinctInLeaf(leaf: Leaf, index: number): number | undefined {
  if (leaf.kind === "values") {
    return Math.max(1, new Set(leaf.rows.map((row) => row[index].semanticKey)).size);
  }
  if (leaf.kind === "commonTableScan") return undefined;
  if (leaf.kind !== "relation") return Math.max(1, rowsInLeaf(leaf));
  const table = storedRowsOf(leaf);
  return table && sampleOf(table).distinct(leaf.ordinals[index]);
}

function valuesAllowed(condition: Expression, id: number): number {
  if (!(condition instanceof In) && !isCallOf(condition, equal)) return Infinity;
  const [operand, ...items] = condition.children;
  const listsValues =
    operand instanceof Attribute && operand.id === id && items.every((item) => item.foldable);
  return listsValues ? Math.max(1, items.length) : Infinity;
}
