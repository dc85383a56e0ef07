import { remembered } from "../../../runtime/memo.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { type CommonTable, type CommonTableScan, With } from "../../plans/common-tables.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";

/** What one reader wants of a common table: the scan's columns, in the rows that meet the filter just above it. */
export interface Demand {
  readonly scan: CommonTableScan;
  readonly condition: Expression | undefined;
}

/** The tables of a `With` for this body: each is rewritten after all its readers, and dropped if it has none. */
export function fitToDemands(
  { definitions }: With,
  body: LogicalPlan,
  fit: (definition: LogicalPlan, demands: readonly Demand[]) => LogicalPlan,
): LogicalPlan {
  const demands = new Map<CommonTable, Demand[]>();
  const noteDemandsOf = (root: LogicalPlan): void => {
    const pending: [LogicalPlan, Expression?][] = [[root]];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [plan, condition] = next;
      if (!plan.holds(Pattern.CommonTable)) continue;
      if (plan.kind === "commonTableScan") {
        remembered(demands, plan.table, () => []).push({ scan: plan, condition });
      }
      for (const child of plan.children) {
        pending.push(plan.kind === "filter" ? [child, plan.condition] : [child]);
      }
    }
  };

  noteDemandsOf(body);
  const fitted: [CommonTable, LogicalPlan][] = [];
  for (const [table, definition] of [...definitions].reverse()) {
    const own = demands.get(table);
    if (own === undefined) continue;
    const plan = fit(definition, own);
    noteDemandsOf(plan);
    fitted.push([table, plan]);
  }
  return fitted.length === 0 ? body : new With(new Map(fitted.reverse()), body);
}
