import type { Attribute } from "../expressions/attribute.js";
import { Pattern } from "../expressions/patterns.js";
import type { LogicalPlan } from "./logical-plan.js";
import { PlanNode } from "./plan-node.js";

/** UNION ALL. Its inputs have the types of its output, position by position, and it declares that output. */
export class Union extends PlanNode {
  readonly kind = "union";

  constructor(
    children: readonly LogicalPlan[],
    readonly output: readonly Attribute[],
  ) {
    super(children, []);
  }

  withChildren(children: readonly LogicalPlan[]): LogicalPlan {
    return new Union(children, this.output);
  }

  withExpressions(): LogicalPlan {
    return this;
  }

  override withDeclared(replace: (attribute: Attribute) => Attribute): LogicalPlan {
    return new Union(this.children, this.output.map(replace));
  }

  describe(): string {
    return "Union";
  }
}

/** INTERSECT or EXCEPT over inputs of the same types. The optimizer turns it into joins and aggregates. */
export class SetOperation extends PlanNode {
  readonly kind = "setOperation";
  readonly output: readonly Attribute[];

  constructor(
    readonly operator: "intersect" | "except",
    readonly all: boolean,
    readonly left: LogicalPlan,
    readonly right: LogicalPlan,
  ) {
    super([left, right], [], Pattern.SetOperation);
    this.output = left.output;
  }

  withChildren([left, right]: readonly LogicalPlan[]): LogicalPlan {
    return new SetOperation(this.operator, this.all, left, right);
  }

  withExpressions(): LogicalPlan {
    return this;
  }

  describe(): string {
    return `${this.operator === "intersect" ? "Intersect" : "Except"}${this.all ? " All" : ""}`;
  }
}
