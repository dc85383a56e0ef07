/** Tests rows against another query before work that may fail, so that the work sees only the rows that are kept. */
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import { withFreshIds } from "../../plans/fresh-ids.js";
import { passesRowsOf, SIDES } from "../../plans/join-traits.js";
import { Join } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Filter } from "../../plans/operators.js";
import { filtered } from "../build.js";
import { byPosition, partition, substitute } from "../../plans/expression-traits.js";
import { benefitsFromGuards, mayFail } from "../../plans/fallibility.js";
import type { PlanRule } from "../rule.js";
import { rewriteOperators, rewriteOperatorsAndSubqueries } from "../traversal.js";
import { translationThrough } from "./push-down-predicates.js";

/** It runs before subqueries become joins. */
export const pushDownSubqueries: PlanRule = {
  name: "PushDownSubqueries",
  needs: Pattern.Subquery,
  apply: (root) =>
    rewriteOperatorsAndSubqueries(root, Pattern.Subquery, (plan) => {
      if (plan.kind !== "filter" || !plan.condition.holds(Pattern.Subquery)) return plan;
      if (!plan.condition.deterministic || !benefitsFromGuards(plan.child)) return plan;
      let input = plan.child;
      const [, kept] = partition(conjunctsOf(plan.condition), (condition) => {
        const isMovable = condition.holds(Pattern.Subquery) && !condition.holds(Pattern.OuterReference);
        const moved = isMovable ? beneath(input, { condition }) : undefined;
        input = moved ?? input;
        return moved !== undefined;
      });
      return filtered(input, kept);
    }),
};

export const pushDownSemiJoins: PlanRule = {
  name: "PushDownLeftSemiAntiJoin",
  needs: Pattern.Join,
  apply: (root) =>
    rewriteOperators(root, Pattern.Join, (plan) => {
      if (plan.kind !== "join" || (plan.type !== "semi" && plan.type !== "anti")) return plan;
      const { left, condition } = plan;
      return (
        (condition?.deterministic === true ? beneath(left, { condition, join: plan }) : undefined) ?? plan
      );
    }),
};

/** A condition with a subquery, or else that of a semi or anti join, over the plan that it has reached. */
interface RowTest {
  readonly condition: Expression;
  readonly join?: Join | undefined;
}

function sink(plan: LogicalPlan, test: RowTest): LogicalPlan {
  const { join, condition } = test;
  const moved = beneath(plan, test);
  if (moved !== undefined) return moved;
  return join === undefined
    ? new Filter(condition, plan)
    : new Join(join.type, plan, join.right, condition, join.options);
}

/** The plan with the test somewhere inside it, if that is possible and of use. */
function beneath(plan: LogicalPlan, test: RowTest): LogicalPlan | undefined {
  const foreign = test.join?.right.output ?? [];
  // Beneath a projection, a DataFrame that meets itself could have a column of the other side.
  const collides = plan.children.some(({ outputIds }) => foreign.some(({ id }) => outputIds.has(id)));
  if (collides || !benefitsFromGuards(plan)) return undefined;
  if (plan.kind === "union") return beneathUnion(plan, test);
  if (plan.kind !== "filter" && plan.kind !== "join") {
    const condition = translationThrough(plan, foreign)(test.condition);
    return condition && plan.withChildren([sink(plan.children[0], { ...test, condition })]);
  }

  // A filter or a join may itself be the guard of the test.
  if (mayFail(test.condition) || !plan.expressions.every((each) => each.deterministic)) return undefined;
  if (plan.kind === "filter") {
    const input = beneath(plan.child, test);
    return input && plan.withChildren([input]);
  }
  const read = [...test.condition.references].filter((id) => test.join?.right.outputIds.has(id) !== true);
  const side = SIDES.find(
    (each) => passesRowsOf(plan.type, each) && read.every((id) => plan[each].outputIds.has(id)),
  );
  if (side === undefined || plan.options.lateral === true) return undefined;
  return plan.withChildren(SIDES.map((each) => (each === side ? sink(plan[each], test) : plan[each])));
}

function beneathUnion(union: LogicalPlan, { join, condition }: RowTest): LogicalPlan | undefined {
  if (join?.right.deterministic === false) return undefined;
  return union.mapChildren((input) => {
    const copy = join && new Join(join.type, input, withFreshIds(join.right), undefined, join.options);
    const columns = byPosition(
      [...union.output, ...(join?.right.output ?? [])],
      [...input.output, ...(copy?.right.output ?? [])],
    );
    return sink(input, { condition: substitute(condition, columns), join: copy });
  });
}
