/** Estimates of row counts. They choose between equivalent plans, and no result depends on them. */
import { withoutAlias } from "../expressions/attribute.js";
import { splitJoinCondition } from "../plans/join-keys.js";
import type { Join } from "../plans/join.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import type { Aggregate } from "../plans/operators.js";
import { profileOf, rowsInLeaf } from "./statistics/columns.js";
import { joinRows, keySelectivity } from "./statistics/joins.js";
import { selectivityOf } from "./statistics/selectivity.js";

const ROWS_PER_GENERATOR = 4;
/** For a key about which nothing is known. */
const ROWS_PER_GROUP = 10;
/** Keeps products of many estimates finite. */
const MAX_ROWS = 1e30;

const estimates = new WeakMap<LogicalPlan, number>();

export function estimateRows(plan: LogicalPlan): number {
  if (plan.children.length === 0) return estimate(plan);
  const rows = estimates.get(plan) ?? Math.min(MAX_ROWS, Math.max(1, estimate(plan)));
  estimates.set(plan, rows);
  return rows;
}

function estimate(plan: LogicalPlan): number {
  switch (plan.kind) {
    case "relation":
    case "values":
    case "series":
    case "commonTableScan":
      return rowsInLeaf(plan);
    case "filter":
      return estimateRows(plan.child) * selectivityOf(plan.condition, plan.child);
    case "aggregate":
      return estimateGroups(plan, estimateRows(plan.child));
    case "expand":
      return estimateRows(plan.child) * plan.projections.length;
    case "generate":
      return estimateRows(plan.child) * ROWS_PER_GENERATOR;
    case "limit":
      return Math.min(plan.limit, estimateRows(plan.child) - plan.offset);
    case "join":
      return estimateJoin(plan);
    case "project":
    case "window":
    case "sort":
    case "broadcastHint":
      return estimateRows(plan.child);
    case "with":
      return estimateRows(plan.body);
    case "union":
    case "setOperation":
      return plan.children.reduce((rows, child) => rows + estimateRows(child), 0);
  }
}

function estimateJoin(join: Join): number {
  const [leftRows, rightRows] = join.children.map(estimateRows);
  const { keys, residual } = splitJoinCondition(join);
  const profiles = keys.map((key) => ({
    left: profileOf(key.left, join.left),
    right: profileOf(key.right, join.right),
  }));
  const ofResidual = residual === undefined ? 1 : selectivityOf(residual, join);
  return joinRows(join.type, leftRows, rightRows, keySelectivity(profiles, leftRows, rightRows) * ofResidual);
}

function estimateGroups({ keys, child }: Aggregate, inputRows: number): number {
  const unknown = Math.max(1, inputRows / ROWS_PER_GROUP);
  const combinations = keys.reduce(
    (product, key) => product * (profileOf(withoutAlias(key), child)?.distinct ?? unknown),
    1,
  );
  return Math.min(inputRows, combinations);
}
