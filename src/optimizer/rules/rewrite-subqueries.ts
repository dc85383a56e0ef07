/** Turns subqueries and lateral joins into ordinary joins. */
import { unsupported } from "../../../runtime/errors.js";
import { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import { isCrossProduct } from "../../plans/join-keys.js";
import { Join } from "../../plans/join.js";
import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import { Filter } from "../../plans/operators.js";
import { OuterReference, Subquery } from "../../plans/subquery.js";
import { conditionOf, filtered, selected } from "../build.js";
import { partition } from "../../plans/expression-traits.js";
import { mayFail } from "../../plans/fallibility.js";
import type { PlanRule } from "../rule.js";
import { withoutLateral } from "../subqueries/dependent-join.js";
import { SubqueryJoiner } from "../subqueries/subquery-joiner.js";
import { valuesAsUnion } from "../subqueries/values-as-union.js";

export const rewriteSubqueries: PlanRule = {
  name: "RewriteSubqueries",
  required: true,
  needs: Pattern.Subquery | Pattern.LateralJoin,
  apply: rewrite,
};

function rewrite(plan: LogicalPlan): LogicalPlan {
  const isLateral = plan.kind === "join" && plan.options.lateral === true;
  if (!plan.expressions.some(hasSubquery)) return isLateral ? withoutLateral(plan) : plan;
  if (plan.kind === "values") return valuesAsUnion(plan).mapChildren(rewrite);
  if (plan.kind === "filter") return rewriteFilter(plan);
  if (plan.kind === "join") return selected(rewriteJoin(plan), plan.output);

  const joiner = new SubqueryJoiner(plan.children[0]);
  const operator = plan.mapExpressions((expression) => joiner.value(expression));
  return selected(operator.withChildren([joiner.plan]), plan.output);
}

function hasSubquery(expression: Expression): boolean {
  return expression.holds(Pattern.Subquery);
}

function rewriteFilter({ condition, child, output }: Filter): LogicalPlan {
  // To Spark a subquery that is one value is a constant, so its condition guards those after it.
  let isGuarded = false;
  const [later, first] = partition(conjunctsOf(condition), (conjunct) => {
    if (!hasSubquery(conjunct)) return isGuarded && mayFail(conjunct) && !child.some(isCrossProduct);
    isGuarded ||= conjunct.some(
      (node) => node instanceof Subquery && node.kind === "scalar" && node.references.size === 0,
    );
    return true;
  });
  const joiner = new SubqueryJoiner(filtered(child, first));
  for (const conjunct of later) joiner.filter(conjunct);
  return selected(joiner.plan, output);
}

function rewriteJoin(join: Join): LogicalPlan {
  const { type, left, right, options } = join;
  if (type === "inner") {
    const [withSubqueries, plain] = partition(conjunctsOf(join.condition), hasSubquery);
    return rewrite(
      filtered(rewrite(new Join(type, left, right, conditionOf(plain), options)), withSubqueries),
    );
  }

  const [leftIds, rightIds] = [idsOf(left.output), idsOf(right.output)];
  const reads = (node: Expression, ids: ReadonlySet<number>): boolean =>
    [...node.references].some((id) => ids.has(id));
  const readsBoth = (node: Expression): boolean =>
    node instanceof Subquery && reads(node, leftIds) && reads(node, rightIds);
  if (options.lateral === true || join.expressions[0].some(readsBoth)) return rewriteAsLateral(join);

  const [onLeft, onRight] = [new SubqueryJoiner(left), new SubqueryJoiner(right)];
  const condition = join.expressions[0].replace((node) => {
    if (!(node instanceof Subquery)) return undefined;
    return (reads(node, rightIds) ? onRight : onLeft).value(node);
  });
  return new Join(type, onLeft.plan, onRight.plan, condition, options);
}

/** A condition whose subquery needs a pair of rows becomes a filter on the right side, for each left row. */
function rewriteAsLateral({ type, left, right, expressions: [condition], options }: Join): LogicalPlan {
  if (type === "full") throw unsupported("A subquery that reads both sides of a FULL JOIN in its condition");
  if (type === "right") return rewriteAsLateral(new Join("left", right, left, condition));

  const leftIds = idsOf(left.output);
  const fromOutside = condition.transformUp((node) =>
    node instanceof Attribute && leftIds.has(node.id) ? new OuterReference(node) : node,
  );
  return withoutLateral(new Join(type, left, rewrite(new Filter(fromOutside, right)), undefined, options));
}
