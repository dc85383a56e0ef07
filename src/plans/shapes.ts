import { Alias, Attribute } from "../expressions/attribute.js";
import type { Expression } from "../expressions/expression.js";
import type { LogicalPlan } from "./logical-plan.js";

/** Numbers plans so that those which differ only in their attributes' ids and names get the same. */
export class Shapes {
  private readonly numbers = new Map<string | object, number>();
  private readonly known = new Map<LogicalPlan, number>();

  numberOf(plan: LogicalPlan): number {
    const number = this.known.get(plan) ?? this.intern(this.shapeOf(plan) ?? plan);
    this.known.set(plan, number);
    return number;
  }

  private intern(shape: string | object): number {
    if (!this.numbers.has(shape)) this.numbers.set(shape, this.numbers.size);
    return this.numbers.get(shape) as number;
  }

  private shapeOf(plan: LogicalPlan): string | undefined {
    const operator = this.operatorOf(plan);
    if (operator === undefined || !plan.expressions.every((expression) => expression.deterministic)) {
      return undefined;
    }
    const positions = new Map(
      plan.children.flatMap((child) => child.output).map(({ id }, position) => [id, position]),
    );
    const keyOf = (expression: Expression): string => {
      if (expression instanceof Alias) return keyOf(expression.child);
      return expression instanceof Attribute ? `$${positions.get(expression.id)}` : expression.keyOver(keyOf);
    };
    return JSON.stringify([
      operator,
      plan.children.map((child) => this.numberOf(child)),
      plan.expressions.map(keyOf),
    ]);
  }

  /** What sets an operator apart, beside its inputs and expressions; `undefined` for one that is not compared. */
  private operatorOf(plan: LogicalPlan): string | undefined {
    if (plan.kind === "relation") return `relation ${this.intern(plan.source)} ${plan.ordinals.join()}`;
    if (plan.kind === "values") {
      return `values ${plan.rows.length} ${plan.output.map(({ dataType }) => dataType.simpleString()).join()}`;
    }
    if (plan.kind === "series") return `series ${plan.start} ${plan.end} ${plan.step}`;
    if (plan.kind === "aggregate") return `aggregate ${plan.keys.length}`;
    if (plan.kind === "join") return `join ${plan.type}`;
    if (plan.kind === "sort") {
      return `sort ${plan.order.map((key) => [key.ascending, key.nullsFirst]).join()}`;
    }
    return plan.kind === "filter" || plan.kind === "project" || plan.kind === "union" ? plan.kind : undefined;
  }
}
