import type { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import { OuterReference, outerAttributesOf } from "../../plans/subquery.js";
import { byPosition } from "../../plans/expression-traits.js";

/**
 * How a subquery depends on the input of the operator that holds it. Subqueries are removed from the inside
 * out, so it holds none itself; its references to queries further out count as constants.
 */
export class Correlation {
  /** The input's attributes that the subquery reads. */
  readonly attributes: readonly Attribute[];
  private readonly ids: ReadonlySet<number>;

  constructor(input: LogicalPlan, subquery: LogicalPlan) {
    const read = idsOf(outerAttributesOf(subquery));
    this.attributes = [...new Map(input.output.map((each) => [each.id, each])).values()].filter(({ id }) =>
      read.has(id),
    );
    this.ids = idsOf(this.attributes);
  }

  isIn(expression: Expression): boolean {
    return (
      expression.holds(Pattern.OuterReference) &&
      expression.some((node) => node instanceof OuterReference && this.ids.has(node.attribute.id))
    );
  }

  isInOperator(operator: LogicalPlan): boolean {
    return operator.expressions.some((expression) => this.isIn(expression));
  }

  isInPlan(plan: LogicalPlan): boolean {
    return this.ids.size > 0 && plan.some((operator) => this.isInOperator(operator));
  }

  /** Puts columns, one for each of `attributes`, in place of the outer references. */
  resolve(expression: Expression, columns: readonly Attribute[] = this.attributes): Expression {
    const values = byPosition(this.attributes, columns);
    return expression.replaceWithin(Pattern.OuterReference, (node) =>
      node instanceof OuterReference ? values.get(node.attribute.id) : undefined,
    );
  }
}
