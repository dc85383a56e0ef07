import { Alias, Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import type { DataSource } from "../../plans/data-source.js";
import { Join } from "../../plans/join.js";
import { Relation } from "../../plans/leaves.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate, Filter, Project } from "../../plans/operators.js";

/**
 * Finds aggregations that the plan holds more than once, as it does a common table that is used twice.
 * Those that give the same rows map to the same number.
 */
export function findRepeatedAggregates(root: LogicalPlan): Map<LogicalPlan, number> {
  const aggregates = aggregatesIn(root);
  if (aggregates.length < 2) return new Map();

  const shapes = new Shapes();
  const numbered = aggregates.map((plan) => [plan, shapes.numberOf(plan)] as const);
  const counts = new Map<number, number>();
  for (const [, number] of numbered) counts.set(number, (counts.get(number) ?? 0) + 1);
  return new Map(numbered.filter(([, number]) => counts.get(number) !== 1));
}

function aggregatesIn(plan: LogicalPlan): Aggregate[] {
  const below = plan.children.flatMap(aggregatesIn);
  return plan instanceof Aggregate ? [plan, ...below] : below;
}

/** Numbers plans so that those which differ only in their attributes' ids and names get the same. */
class Shapes {
  private readonly numbers = new Map<string | DataSource | LogicalPlan, number>();
  private readonly known = new Map<LogicalPlan, number>();

  numberOf(plan: LogicalPlan): number {
    const number = this.known.get(plan) ?? this.intern(this.shapeOf(plan) ?? plan);
    this.known.set(plan, number);
    return number;
  }

  private intern(shape: string | DataSource | LogicalPlan): number {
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
    if (plan instanceof Relation) return `relation ${this.intern(plan.source)} ${plan.ordinals.join()}`;
    if (plan instanceof Aggregate) return `aggregate ${plan.keys.length}`;
    if (plan instanceof Join) return `join ${plan.type}`;
    if (plan instanceof Filter) return "filter";
    return plan instanceof Project ? "project" : undefined;
  }
}
