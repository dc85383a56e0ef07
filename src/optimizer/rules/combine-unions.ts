/** Makes one Union of a Union of Unions. */
import { Union } from "../../plans/set-operations.js";
import type { PlanRule } from "../rule.js";

export const combineUnions: PlanRule = {
  name: "CombineUnions",
  apply(plan) {
    if (plan.kind !== "union" || !plan.children.some((child) => child.kind === "union")) return plan;
    const inputs = plan.children.flatMap((child) => (child.kind === "union" ? child.children : child));
    return new Union(inputs, plan.output);
  },
};
