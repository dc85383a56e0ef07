/** Removes the work that an input without rows makes pointless. */
import { Alias, type Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { FALSE_LITERAL, isLiteral, Literal } from "../../expressions/literal.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import { Join } from "../../plans/join.js";
import { Values } from "../../plans/leaves.js";
import { idsOf, type LogicalPlan, UnaryPlan } from "../../plans/logical-plan.js";
import { Aggregate, Filter, Limit, Project } from "../../plans/operators.js";
import { Union } from "../../plans/set-operations.js";
import { keepsUnmatched, SIDES } from "../../plans/join-traits.js";
import type { PlanRule } from "../rule.js";

export const propagateEmpty: PlanRule = {
  name: "PropagateEmptyRelation",
  apply(plan) {
    if (plan instanceof Join) return simplifyJoin(plan);
    if (plan instanceof Union && plan.children.some(isEmpty)) {
      const inputs = plan.children.filter((child) => !isEmpty(child));
      return inputs.length === 0 ? empty(plan) : plan.withChildren(inputs);
    }
    if (plan instanceof Filter && neverHolds(plan.condition)) return empty(plan);
    if (plan instanceof Limit && plan.limit === 0) return empty(plan);
    if (plan instanceof Aggregate && plan.keys.length === 0) return plan;
    return plan instanceof UnaryPlan && isEmpty(plan.child) ? empty(plan) : plan;
  },
};

function isEmpty(plan: LogicalPlan): boolean {
  return plan instanceof Values && plan.rows.length === 0;
}

function empty({ output }: LogicalPlan): LogicalPlan {
  return new Values(output, []);
}

function neverHolds(condition: Expression | undefined): boolean {
  return conjunctsOf(condition).some((conjunct) => isLiteral(conjunct, false) || isLiteral(conjunct, null));
}

function simplifyJoin(join: Join): LogicalPlan {
  if (!join.children.some(isEmpty) && !neverHolds(join.condition)) return join;
  const survivors = SIDES.filter((side) => keepsUnmatched(join.type, side) && !isEmpty(join[side]));
  if (survivors.length !== 1) return survivors.length === 0 ? empty(join) : join;

  const input = join[survivors[0]];
  const present = idsOf(input.output);
  const unmatched = ({ name, dataType, id }: Attribute): Alias =>
    new Alias(join.type === "mark" ? FALSE_LITERAL : new Literal(null, dataType), name, id);
  const columns = join.output.map((attribute) =>
    present.has(attribute.id) ? attribute : unmatched(attribute),
  );
  return new Project(columns, input);
}
