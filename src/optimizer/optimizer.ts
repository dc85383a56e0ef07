import type { LogicalPlan } from "../plans/logical-plan.js";
import type { Settings } from "../types/settings.js";
import { prepare } from "./prepare.js";

export function optimize(plan: LogicalPlan, settings: Settings): LogicalPlan {
  return prepare(plan, settings);
}
