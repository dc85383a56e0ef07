/** Makes one Union of a Union of Unions. */
import { Union } from "../../plans/set-operations.js";
import type { PlanRule } from "../rule.js";

export const combineUnions: PlanRule = {
  name: "CombineUnions",
  apply(plan) {
    if (!(plan instanceof Union) || !plan.children.some((child) => child instanceof Union)) return plan;
    const inputs = plan.children.flatMap((child) => (child instanceof Union ? child.children : child));
    return new Union(inputs, plan.output);
  },
};
