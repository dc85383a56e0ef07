import { groupBy } from "../../../runtime/lists.js";
import { Alias, Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import type { TableProvider } from "../../plans/table-provider.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { Aggregate } from "../../plans/operators.js";

/**
 * Finds aggregations that the plan holds more than once, as it does a common table that is used twice.
 * Those that give the same rows map to the same number.
 */
export function findRepeatedAggregates(root: LogicalPlan): Map<LogicalPlan, number> {
  const repeated = new Map<LogicalPlan, number>();
  const shapes = new Shapes();
  // Most differ at a glance, which spares them the keys of all that lies below.
  const candidates = sharingKey(
    aggregatesIn(root),
    ({ keys, expressions, patterns }) => `${keys.length} ${expressions.length} ${patterns & Pattern.Join}`,
  );
  for (const plan of sharingKey(candidates, (each) => shapes.numberOf(each))) {
    repeated.set(plan, shapes.numberOf(plan));
  }
  return repeated;
}

function sharingKey(plans: readonly Aggregate[], keyOf: (plan: Aggregate) => unknown): Aggregate[] {
  if (plans.length < 2) return [];
  return [...groupBy(plans, keyOf).values()].filter((group) => group.length > 1).flat();
}

function aggregatesIn(plan: LogicalPlan, found: Aggregate[] = []): Aggregate[] {
  if (plan.kind === "aggregate") found.push(plan);
  for (const child of plan.children) aggregatesIn(child, found);
  return found;
}

/** Numbers plans so that those which differ only in their attributes' ids and names get the same. */
class Shapes {
  private readonly numbers = new Map<string | TableProvider | LogicalPlan, number>();
  private readonly known = new Map<LogicalPlan, number>();

  numberOf(plan: LogicalPlan): number {
    const number = this.known.get(plan) ?? this.intern(this.shapeOf(plan) ?? plan);
    this.known.set(plan, number);
    return number;
  }

  private intern(shape: string | TableProvider | LogicalPlan): number {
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
    if (plan.kind === "aggregate") return `aggregate ${plan.keys.length}`;
    if (plan.kind === "join") return `join ${plan.type}`;
    if (plan.kind === "filter") return "filter";
    return plan.kind === "project" ? "project" : undefined;
  }
}
