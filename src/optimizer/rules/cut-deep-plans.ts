/** Cuts a very deep plan into common tables, since later rules, the planner and generated code all recurse. */
import { Pattern } from "../../expressions/patterns.js";
import { CommonTable, CommonTableScan, With } from "../../plans/common-tables.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { PlanRule } from "../rule.js";
import { rewriteOperators } from "../traversal.js";

const MAX_HEIGHT = 1000;

export const cutDeepPlans: PlanRule = {
  name: "CutDeepPlans",
  apply(root) {
    if (root.size <= MAX_HEIGHT) return root;
    const definitions = new Map<CommonTable, LogicalPlan>();
    const heights = new Map<LogicalPlan, number>();
    const cutIfDeep = (operator: LogicalPlan): LogicalPlan => {
      const height =
        1 + operator.children.reduce((most, child) => Math.max(most, heights.get(child) ?? 1), 0);
      heights.set(operator, height);
      if (height <= MAX_HEIGHT) return operator;
      const table = new CommonTable("part", operator);
      definitions.set(table, operator);
      return new CommonTableScan(table, operator.output, operator.output);
    };
    const cut = (plan: LogicalPlan): LogicalPlan => rewriteOperators(plan, Pattern.Operator, cutIfDeep);

    if (root.kind === "with") root.definitions.forEach((plan, table) => definitions.set(table, cut(plan)));
    const body = cut(root.kind === "with" ? root.body : root);
    return definitions.size === 0 ? body : new With(definitions, body);
  },
};
