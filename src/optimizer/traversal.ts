import { mapUnlessSame } from "../../runtime/lists.js";
import { remembered } from "../../runtime/memo.js";
import type { Expression } from "../expressions/expression.js";
import { Pattern } from "../expressions/patterns.js";
import type { Join } from "../plans/join.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import type { ExpressionRewrite } from "../plans/plan-node.js";
import { Subquery } from "../plans/subquery.js";

type PlanRewrite = (plan: LogicalPlan) => LogicalPlan;

/**
 * Rewrites operators from the leaves up, in the subtrees that hold one of the patterns.
 * It keeps its own stack, since generated plans can be very deep.
 */
export function rewriteOperators(
  root: LogicalPlan,
  patterns: Pattern,
  rule: (operator: LogicalPlan, original: LogicalPlan) => LogicalPlan,
): LogicalPlan {
  const parentsFirst: LogicalPlan[] = [];
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    parentsFirst.push(node);
    if (!node.holds(patterns)) continue;
    for (let index = 0; index < node.children.length; index++) pending.push(node.children[index]);
  }

  const finished: LogicalPlan[] = [];
  for (let node = parentsFirst.pop(); node !== undefined; node = parentsFirst.pop()) {
    if (!node.holds(patterns)) finished.push(node);
    else finished.push(rule(withInputs(node, finished.splice(finished.length - node.children.length)), node));
  }
  return finished[0];
}

/** Like `rewriteOperators`, and the plans of an operator's subqueries come before it. */
export function rewriteOperatorsAndSubqueries(
  root: LogicalPlan,
  patterns: Pattern,
  rule: PlanRewrite,
): LogicalPlan {
  const subplans = new Map<LogicalPlan, LogicalPlan>();
  const enter = (node: Expression): Expression => {
    if (!node.holds(Pattern.Subquery)) return node;
    const entered = node.mapChildren(enter);
    if (!(entered instanceof Subquery)) return entered;
    const { plan } = entered;
    return entered.withPlan(
      remembered(subplans, plan, () => rewriteOperatorsAndSubqueries(plan, patterns, rule)),
    );
  };
  return rewriteOperators(root, patterns | Pattern.Subquery, (operator) =>
    rule(rewriteOwnExpressions(operator, enter)),
  );
}

/**
 * Rewrites the expressions that hold one of the patterns, children first, also inside subqueries.
 * It passes over the trees in `finished`.
 */
export function rewriteExpressions(
  root: LogicalPlan,
  patterns: Pattern,
  rule: ExpressionRewrite,
  finished?: ReadonlySet<Expression>,
): LogicalPlan {
  const sought = patterns | Pattern.Subquery;
  // BETWEEN and its kind mention a subquery twice, and the two must stay the same.
  const subplans = new Map<LogicalPlan, LogicalPlan>();
  const rewriteTree = (expression: Expression): Expression => {
    if (!expression.holds(sought) || finished?.has(expression) === true) return expression;
    const node = expression.mapChildren(rewriteTree);
    if (!(node instanceof Subquery)) return rule(node);
    const plan = subplans.get(node.plan) ?? rewriteExpressions(node.plan, patterns, rule, finished);
    subplans.set(node.plan, plan);
    return rule(node.withPlan(plan));
  };
  return rewriteOperators(root, sought, (operator) => rewriteOwnExpressions(operator, rewriteTree));
}

/** Most rules change nothing in most operators, so this allocates nothing until one does. */
function rewriteOwnExpressions(operator: LogicalPlan, rule: ExpressionRewrite): LogicalPlan {
  const { expressions } = operator;
  const rewritten = mapUnlessSame(expressions, rule);
  if (rewritten === expressions) return operator;
  const changes = new Map<Expression, Expression>();
  expressions.forEach((expression, index) => {
    if (rewritten[index] !== expression) changes.set(expression, rewritten[index]);
  });
  return operator.withExpressions((each) => changes.get(each) ?? each);
}

/** The operator over these inputs: itself, if they are its own. */
export function withInputs(operator: LogicalPlan, inputs: readonly LogicalPlan[]): LogicalPlan {
  const { children } = operator;
  for (let index = 0; index < inputs.length; index++) {
    if (inputs[index] !== children[index]) return operator.withChildren(inputs);
  }
  return operator;
}

/** Rewrites each join, and then the joins below what it became. */
export function rewriteJoinsDown(plan: LogicalPlan, rule: (join: Join) => LogicalPlan): LogicalPlan {
  if (!plan.holds(Pattern.Join)) return plan;
  const rewritten = plan.kind === "join" ? rule(plan) : plan;
  const inputs: LogicalPlan[] = [];
  for (const child of rewritten.children) inputs.push(rewriteJoinsDown(child, rule));
  return withInputs(rewritten, inputs);
}
