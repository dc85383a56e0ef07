import { Alias, Attribute } from "../expressions/attribute.js";
import type { Expression } from "../expressions/expression.js";
import { Pattern } from "../expressions/patterns.js";
import type { LogicalPlan } from "./logical-plan.js";
import { replaceAttributes, Subquery } from "./subquery.js";

/**
 * A copy of the plan in which every attribute that it defines has a new id, so that it can meet itself.
 * `chosenIds` gives the new ids of some, by their old ones.
 */
export function withFreshIds(plan: LogicalPlan, chosenIds?: ReadonlyMap<number, number>): LogicalPlan {
  const copyOf = ({ name, dataType, nullable, id }: Attribute): Attribute =>
    new Attribute(name, dataType, nullable, chosenIds?.get(id));
  if (plan.kind === "relation") return plan.withDeclared(copyOf);
  const fresh = new Map<number, Attribute>();

  const renew = (attribute: Attribute): Attribute => {
    const renewed = copyOf(attribute);
    fresh.set(attribute.id, renewed);
    return renewed;
  };

  const copyExpression = (expression: Expression): Expression => {
    if (!expression.holds(Pattern.Subquery)) return replaceAttributes(expression, fresh);
    const withSubqueries = expression.transformUp((node) =>
      node instanceof Subquery ? node.withPlan(copy(node.plan)) : node,
    );
    return replaceAttributes(withSubqueries, fresh);
  };

  const renewAlias = (expression: Expression): Expression =>
    expression instanceof Alias
      ? new Alias(expression.child, expression.name, renew(expression.toAttribute()).id)
      : expression;

  const copy = (root: LogicalPlan): LogicalPlan =>
    root.transformUp((node) =>
      node.mapExpressions(copyExpression).mapExpressions(renewAlias).withDeclared(renew),
    );

  return copy(plan);
}
