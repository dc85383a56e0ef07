/** Removes the work that an input without rows makes pointless. */
import { Alias, type Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { FALSE_LITERAL, isLiteral, Literal } from "../../expressions/literal.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import type { Join } from "../../plans/join.js";
import { Values } from "../../plans/leaves.js";
import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import { Project } from "../../plans/operators.js";
import type { Union } from "../../plans/set-operations.js";
import { keepsUnmatched, SIDES } from "../../plans/join-traits.js";
import type { PlanRule } from "../rule.js";

export const propagateEmpty: PlanRule = {
  name: "PropagateEmptyRelation",
  apply(plan) {
    switch (plan.kind) {
      case "join":
        return simplifyJoin(plan);
      case "union":
        return withoutEmptyInputs(plan);
      case "filter":
        return isEmpty(plan.child) || neverHolds(plan.condition) ? empty(plan) : plan;
      case "limit":
        return isEmpty(plan.child) || plan.limit === 0 ? empty(plan) : plan;
      case "aggregate":
        return isEmpty(plan.child) && plan.keys.length > 0 ? empty(plan) : plan;
      case "project":
      case "expand":
      case "generate":
      case "window":
      case "sort":
      case "broadcastHint":
        return isEmpty(plan.child) ? empty(plan) : plan;
      case "relation":
      case "values":
      case "series":
      case "commonTableScan":
      case "with":
      case "setOperation":
        return plan;
    }
  },
};

function withoutEmptyInputs(union: Union): LogicalPlan {
  if (!union.children.some(isEmpty)) return union;
  const inputs = union.children.filter((child) => !isEmpty(child));
  return inputs.length === 0 ? empty(union) : union.withChildren(inputs);
}

function isEmpty(plan: LogicalPlan): boolean {
  return plan.kind === "values" && plan.rows.length === 0;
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
