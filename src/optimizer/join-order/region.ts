/** A stretch of a plan whose joins may be done in any order, taken apart into inputs and conditions. */
import { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import { isCrossProduct } from "../../plans/join-keys.js";
import type { Join } from "../../plans/join.js";
import { type JoinSide } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { passesRowsOf } from "../../plans/join-traits.js";
import { failsOnOrdinaryData } from "../../plans/expression-traits.js";

export interface RegionInput {
  readonly plan: LogicalPlan;
  readonly isBroadcast: boolean;
  /**
   * The semi, anti, mark, left or single join whose right side this is. It treats each left row on its own,
   * so it can be done whenever the inputs that its condition reads are there.
   */
  readonly join?: Join | undefined;
}

export interface Region {
  readonly inputs: RegionInput[];
  readonly conjuncts: Expression[];
}

/** What lies deeper is ordered as a region of its own. */
const MAX_DEPTH = 100;

export function regionOf(root: LogicalPlan): Region {
  const region: Region = { inputs: [], conjuncts: [] };

  const addSide = (join: Join, side: JoinSide, depth: number): void => {
    if (join.options.broadcast === side) region.inputs.push({ plan: join[side], isBroadcast: true });
    else add(join[side], depth + 1);
  };
  const add = (plan: LogicalPlan, depth: number): void => {
    if (depth > MAX_DEPTH || !startsRegion(plan)) {
      region.inputs.push({ plan, isBroadcast: false });
    } else if (plan.kind !== "join") {
      add(plan.children[0], depth);
      if (plan.kind === "filter") region.conjuncts.push(...conjunctsOf(plan.condition));
    } else if (plan.type === "inner") {
      addSide(plan, "left", depth);
      addSide(plan, "right", depth);
      region.conjuncts.push(...conjunctsOf(plan.condition));
    } else {
      addSide(plan, "left", depth);
      region.inputs.push({ plan: plan.right, isBroadcast: plan.options.broadcast === "right", join: plan });
    }
  };

  add(root, 0);
  return region;
}

export function startsRegion(plan: LogicalPlan): boolean {
  if (plan.kind === "filter") return startsRegion(plan.child) && isMovable(plan.condition, plan);
  if (plan.kind === "project") {
    return plan.expressions.every((column) => column instanceof Attribute) && startsRegion(plan.child);
  }
  if (plan.kind !== "join" || !passesRowsOf(plan.type, "left")) return false;
  // A correlated single join would raise its error for rows that a later join drops.
  return plan.condition === undefined || (plan.type !== "single" && isMovable(plan.condition, plan));
}

/** The joins below a condition may be its guard, so it stays above them unless that would keep a cross product. */
function isMovable(condition: Expression, holder: LogicalPlan): boolean {
  return condition.deterministic && (!condition.some(failsOnOrdinaryData) || holder.some(isCrossProduct));
}
