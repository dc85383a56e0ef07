import { Attribute } from "../expressions/attribute.js";
import type { Expression } from "../expressions/expression.js";
import { Join } from "../plans/join.js";
import type { ExpressionRewrite, LogicalPlan } from "../plans/logical-plan.js";
import { Subquery } from "../plans/subquery.js";

type PlanRewrite = (plan: LogicalPlan) => LogicalPlan;

/** Rewrites operators from the leaves up. It keeps its own stack, since generated plans can be very deep. */
export function rewriteOperators(
  root: LogicalPlan,
  rule: PlanRewrite,
  entersSubqueries = false,
): LogicalPlan {
  const enter = (node: Expression): Expression =>
    node instanceof Subquery ? node.withPlan(rewriteOperators(node.plan, rule, true)) : node;

  const parentsFirst: LogicalPlan[] = [];
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    parentsFirst.push(node);
    for (const child of node.children) pending.push(child);
  }

  const finished: LogicalPlan[] = [];
  for (const node of parentsFirst.reverse()) {
    const rebuilt = withInputs(node, finished.splice(finished.length - node.children.length));
    finished.push(rule(entersSubqueries ? rewriteOwnExpressions(rebuilt, enter) : rebuilt));
  }
  return finished[0];
}

/** Rewrites every expression but the attributes, children first, also inside subqueries. */
export function rewriteExpressions(root: LogicalPlan, rule: ExpressionRewrite): LogicalPlan {
  // BETWEEN and its kind mention a subquery twice, and the two must stay the same.
  const subplans = new Map<LogicalPlan, LogicalPlan>();
  const enter = (node: Expression): Expression => {
    if (!(node instanceof Subquery)) return rule(node);
    const plan = subplans.get(node.plan) ?? rewriteExpressions(node.plan, rule);
    subplans.set(node.plan, plan);
    return rule(node.withPlan(plan));
  };
  return rewriteOperators(root, (operator) => rewriteOwnExpressions(operator, enter));
}

/** Most rules change nothing in most operators, so this allocates nothing until one does. */
function rewriteOwnExpressions(operator: LogicalPlan, rule: ExpressionRewrite): LogicalPlan {
  let changes: Map<Expression, Expression> | undefined;
  for (const expression of operator.expressions) {
    const rewritten = rewriteTree(expression, rule);
    if (rewritten !== expression) (changes ??= new Map()).set(expression, rewritten);
  }
  return changes === undefined ? operator : operator.mapExpressions((each) => changes.get(each) ?? each);
}

function rewriteTree(expression: Expression, rule: ExpressionRewrite): Expression {
  if (expression instanceof Attribute) return expression;
  const { children } = expression;
  let changed: Expression[] | undefined;
  for (let index = 0; index < children.length; index++) {
    const child = rewriteTree(children[index], rule);
    if (child !== children[index]) (changed ??= [...children])[index] = child;
  }
  return rule(changed === undefined ? expression : expression.withChildren(changed));
}

/** The operator over these inputs: itself, if they are its own. */
export function withInputs(operator: LogicalPlan, inputs: readonly LogicalPlan[]): LogicalPlan {
  const same = inputs.every((input, index) => input === operator.children[index]);
  return same ? operator : operator.withChildren(inputs);
}

/** Rewrites each join, and then the joins below what it became. */
export function rewriteJoinsDown(plan: LogicalPlan, rule: (join: Join) => LogicalPlan): LogicalPlan {
  const rewritten = plan instanceof Join ? rule(plan) : plan;
  const inputs: LogicalPlan[] = [];
  for (const child of rewritten.children) inputs.push(rewriteJoinsDown(child, rule));
  return withInputs(rewritten, inputs);
}
