/**
 * Puts a copy of a common table in the place of each scan, where that is cheap and changes no result, so that
 * filters and joins can be arranged for each use. A `With` at the root defines the other tables.
 */
import { groupBy } from "../../../runtime/lists.js";
import { Pattern } from "../../expressions/patterns.js";
import { type CommonTable, commonTableScansIn, commonTablesOf, With } from "../../plans/common-tables.js";
import { withFreshIds } from "../../plans/fresh-ids.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { rewriteOperatorsAndSubqueries } from "../traversal.js";

/** What second and further copies may add to a statement, in nodes. */
const MAX_ADDED_NODES = 4000;
/** Tables inlined one inside another. Rules and operators recurse, so a longer chain is cut. */
const MAX_INLINED_DEPTH = 100;

type Definitions = ReadonlyMap<CommonTable, LogicalPlan>;

/** The tables that the root defines already stay so. Unless it `mayInline`, all do. */
export function placeCommonTables(root: LogicalPlan, mayInline = true): LogicalPlan {
  if (!root.holds(Pattern.CommonTable)) return root;
  const body = root.kind === "with" ? root.body : root;
  const defined: Definitions = root.kind === "with" ? root.definitions : new Map();
  const planOf = (table: CommonTable): LogicalPlan => defined.get(table) ?? table.plan;
  const plans = new Map(commonTablesOf(body, planOf).map((table) => [table, planOf(table)]));
  const inlined = tablesToInline(body, plans, (table) => mayInline && !defined.has(table));

  const expand = (plan: LogicalPlan): LogicalPlan =>
    rewriteOperatorsAndSubqueries(plan, Pattern.CommonTable, (scan) => {
      if (scan.kind !== "commonTableScan" || !inlined.has(scan.table)) return scan;
      const ids = new Map(scan.columns.map(({ id }, index) => [id, scan.output[index].id]));
      return expand(withFreshIds(scan.table.plan, ids));
    });
  const kept = new Map<CommonTable, LogicalPlan>();
  for (const [table, plan] of plans) {
    if (!inlined.has(table)) kept.set(table, expand(plan));
  }
  return kept.size === 0 ? expand(body) : new With(kept, expand(body));
}

/** A table's measures with the inlined tables in it written out. */
interface Expansion {
  readonly size: number;
  readonly depth: number;
}

function tablesToInline(
  body: LogicalPlan,
  plans: Definitions,
  isCandidate: (table: CommonTable) => boolean,
): ReadonlyMap<CommonTable, Expansion> {
  const readers = groupBy([body, ...plans.values()].flatMap(commonTableScansIn), (scan) => scan.table);
  const inlined = new Map<CommonTable, Expansion>();
  let allowance = MAX_ADDED_NODES;
  for (const [table, plan] of plans) {
    const parts = commonTableScansIn(plan).flatMap((scan) => inlined.get(scan.table) ?? []);
    const size = parts.reduce((sum, part) => sum + part.size, plan.size);
    const depth = 1 + parts.reduce((deepest, part) => Math.max(deepest, part.depth), 0);
    const added = size * ((readers.get(table)?.length ?? 1) - 1);
    const mayCopy = added === 0 || (plan.deterministic && added <= allowance);
    if (!isCandidate(table) || !mayCopy || depth > MAX_INLINED_DEPTH) continue;
    allowance -= added;
    inlined.set(table, { size, depth });
  }
  return inlined;
}
