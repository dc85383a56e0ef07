/** From an OR over both sides of a join, derives what it demands of each side alone. */
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { andOf, conjunctsOf, disjunctsOf, Or, orOf } from "../../functions/predicates/logic.js";
import { readsOnly } from "../../plans/join-keys.js";
import type { Join } from "../../plans/join.js";
import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import { cannotFail, withoutRepeats } from "../../plans/expression-traits.js";
import { keepsUnmatched, SIDES } from "../../plans/join-traits.js";
import type { PlanRule } from "../rule.js";
import { rewriteJoinsDown, withInputs } from "../traversal.js";
import { pushInto } from "./push-down-predicates.js";

export const deriveFromDisjunctions: PlanRule = {
  name: "PushExtraPredicateThroughJoin",
  needs: Pattern.Or,
  apply: (plan) => rewriteJoinsDown(plan, derive),
};

function derive(join: Join): LogicalPlan {
  const disjunctions = conjunctsOf(join.condition).filter((conjunct) => conjunct instanceof Or);
  if (disjunctions.length === 0) return join;
  const inputs = SIDES.map((side) => {
    if (keepsUnmatched(join.type, side)) return join[side];
    const ids = idsOf(join[side].output);
    const derived = disjunctions.flatMap((disjunction) => weakened(disjunction, ids) ?? []);
    return derived.length === 0 ? join[side] : pushInto(join[side], derived.flatMap(conjunctsOf));
  });
  return withInputs(join, inputs);
}

/** A condition over these attributes that holds wherever the given one does. */
function weakened(condition: Expression, ids: ReadonlySet<number>): Expression | undefined {
  if (readsOnly(condition, ids) && cannotFail(condition)) return condition;
  if (!(condition instanceof Or)) return undefined;
  const alternatives: Expression[] = [];
  for (const disjunct of disjunctsOf(condition)) {
    const demands = conjunctsOf(disjunct).flatMap((conjunct) => weakened(conjunct, ids) ?? []);
    if (demands.length === 0) return undefined;
    alternatives.push(andOf(demands));
  }
  return orOf(withoutRepeats(alternatives));
}
