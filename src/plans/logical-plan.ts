import type { Attribute } from "../expressions/attribute.js";
import { type Expression, referencesOf } from "../expressions/expression.js";

export type ExpressionRewrite = (expression: Expression) => Expression;

/** An immutable, resolved tree of relational operators. The inputs of one operator share no attribute id. */
export abstract class LogicalPlan {
  abstract readonly children: readonly LogicalPlan[];
  abstract readonly output: readonly Attribute[];
  abstract readonly expressions: readonly Expression[];

  abstract withChildren(children: readonly LogicalPlan[]): LogicalPlan;

  /** The same operator with each of its `expressions` rewritten, into one of the same role. */
  protected abstract withExpressions(rewrite: ExpressionRewrite): LogicalPlan;

  /** The operator's line in `explain`. */
  abstract describe(): string;

  /** The same operator with the attributes that it declares, other than through an Alias, replaced. */
  withDeclared(_replace: (attribute: Attribute) => Attribute): LogicalPlan {
    return this;
  }

  /** The ids of the attributes that this operator's own expressions read. */
  get references(): ReadonlySet<number> {
    return referencesOf(this.expressions);
  }

  mapExpressions(rewrite: ExpressionRewrite): LogicalPlan {
    const rewritten = new Map<Expression, Expression>();
    let changed = false;
    for (const expression of this.expressions) {
      if (!rewritten.has(expression)) rewritten.set(expression, rewrite(expression));
      changed ||= rewritten.get(expression) !== expression;
    }
    return changed ? this.withExpressions((expression) => rewritten.get(expression) ?? expression) : this;
  }

  mapChildren(rewrite: (child: LogicalPlan) => LogicalPlan): LogicalPlan {
    const children = this.children.map((child) => rewrite(child));
    return children.every((child, index) => child === this.children[index])
      ? this
      : this.withChildren(children);
  }

  /** Rewrites children first, then their parent. It does not enter subqueries. */
  transformUp(rule: (plan: LogicalPlan) => LogicalPlan): LogicalPlan {
    return rule(this.mapChildren((child) => child.transformUp(rule)));
  }

  /** Rewrites a parent first, then the children of what it became. It does not enter subqueries. */
  transformDown(rule: (plan: LogicalPlan) => LogicalPlan): LogicalPlan {
    return rule(this).mapChildren((child) => child.transformDown(rule));
  }

  some(test: (plan: LogicalPlan) => boolean): boolean {
    return test(this) || this.children.some((child) => child.some(test));
  }
}

export abstract class LeafPlan extends LogicalPlan {
  readonly children = [];

  withChildren(): LogicalPlan {
    return this;
  }
}

export abstract class UnaryPlan extends LogicalPlan {
  readonly children: readonly LogicalPlan[];

  constructor(readonly child: LogicalPlan) {
    super();
    this.children = [child];
  }
}

export function idsOf(attributes: readonly Attribute[]): Set<number> {
  return new Set(attributes.map((attribute) => attribute.id));
}

const MAX_LISTED = 25;

/** A list as `explain` prints one. */
export function listOf(items: readonly unknown[]): string {
  const more = items.length > MAX_LISTED ? [`... ${items.length - MAX_LISTED} more`] : [];
  return `[${[...items.slice(0, MAX_LISTED), ...more].join(", ")}]`;
}
