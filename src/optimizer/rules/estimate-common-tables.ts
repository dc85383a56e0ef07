/** Tells each scan of a common table how many rows to expect, before joins are ordered. */
import { Pattern } from "../../expressions/patterns.js";
import { type CommonTable, CommonTableScan, With } from "../../plans/common-tables.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { PlanRule } from "../rule.js";
import { estimateRows } from "../statistics.js";
import { rewriteOperators } from "../traversal.js";

export const estimateCommonTables: PlanRule = {
  name: "EstimateCommonTables",
  needs: Pattern.CommonTable,
  apply(root) {
    if (root.kind !== "with") return root;
    const definitions = new Map<CommonTable, LogicalPlan>();
    const withEstimates = (plan: LogicalPlan): LogicalPlan =>
      rewriteOperators(plan, Pattern.CommonTable, (scan) => {
        if (scan.kind !== "commonTableScan") return scan;
        const rows = estimateRows(definitions.get(scan.table) as LogicalPlan);
        return new CommonTableScan(scan.table, scan.output, scan.columns, rows);
      });
    root.definitions.forEach((plan, table) => definitions.set(table, withEstimates(plan)));
    return new With(definitions, withEstimates(root.body));
  },
};
