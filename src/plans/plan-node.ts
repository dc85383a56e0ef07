import { mapUnlessSame } from "../../runtime/lists.js";
import type { Attribute } from "../expressions/attribute.js";
import { type Expression, referencesOf } from "../expressions/expression.js";
import { Pattern, patternsOf, sizeOfTrees } from "../expressions/patterns.js";
import { idsOf, type LogicalPlan } from "./logical-plan.js";

export type ExpressionRewrite = (expression: Expression) => Expression;

/** What all logical operators have. */
export abstract class PlanNode {
  abstract readonly kind: LogicalPlan["kind"];
  abstract readonly output: readonly Attribute[];
  /** What it, its expressions and the operators below it are. */
  readonly patterns: Pattern;
  /** Its operators and the nodes of their expressions. The plan of a common table does not count. */
  readonly size: number;
  private cachedOutputIds: ReadonlySet<number> | undefined = undefined;

  constructor(
    readonly children: readonly LogicalPlan[],
    readonly expressions: readonly Expression[],
    own = Pattern.None,
  ) {
    this.patterns = Pattern.Operator | own | patternsOf(children) | patternsOf(expressions);
    this.size = 1 + sizeOfTrees(children) + sizeOfTrees(expressions);
  }

  /** Whether two runs give the same rows. */
  get deterministic(): boolean {
    return !this.holds(Pattern.Random | Pattern.RandomInput);
  }

  /** Whether any of these patterns is in the plan, outside its subqueries. */
  holds(patterns: Pattern): boolean {
    return (this.patterns & patterns) !== 0;
  }

  get outputIds(): ReadonlySet<number> {
    this.cachedOutputIds ??= idsOf(this.output);
    return this.cachedOutputIds;
  }

  abstract withChildren(children: readonly LogicalPlan[]): LogicalPlan;

  /** The same operator with each of its `expressions` rewritten, into one of the same role. */
  abstract withExpressions(rewrite: ExpressionRewrite): LogicalPlan;

  /** The operator's line in `explain`. */
  abstract describe(): string;

  /** The same operator with the attributes that it declares, other than through an Alias, replaced. */
  withDeclared(this: LogicalPlan, _replace: (attribute: Attribute) => Attribute): LogicalPlan {
    return this;
  }

  /** The ids of the attributes that this operator's own expressions read. */
  get references(): ReadonlySet<number> {
    return referencesOf(this.expressions);
  }

  mapExpressions(this: LogicalPlan, rewrite: ExpressionRewrite): LogicalPlan {
    if (this.expressions.length === 0) return this;
    const rewritten = new Map<Expression, Expression>();
    let changed = false;
    for (const expression of this.expressions) {
      if (!rewritten.has(expression)) rewritten.set(expression, rewrite(expression));
      changed ||= rewritten.get(expression) !== expression;
    }
    return changed ? this.withExpressions((expression) => rewritten.get(expression) ?? expression) : this;
  }

  mapChildren(this: LogicalPlan, rewrite: (child: LogicalPlan) => LogicalPlan): LogicalPlan {
    const children = mapUnlessSame(this.children, rewrite);
    return children === this.children ? this : this.withChildren(children);
  }

  /** Rewrites children first, then their parent. It does not enter subqueries. */
  transformUp(this: LogicalPlan, rule: (plan: LogicalPlan) => LogicalPlan): LogicalPlan {
    return rule(this.mapChildren((child) => child.transformUp(rule)));
  }

  /** Rewrites a parent first, then the children of what it became. It does not enter subqueries. */
  transformDown(this: LogicalPlan, rule: (plan: LogicalPlan) => LogicalPlan): LogicalPlan {
    return rule(this).mapChildren((child) => child.transformDown(rule));
  }

  some(this: LogicalPlan, test: (plan: LogicalPlan) => boolean): boolean {
    return test(this) || this.children.some((child) => child.some(test));
  }
}

export abstract class LeafPlan extends PlanNode {
  constructor(expressions: readonly Expression[] = [], own = Pattern.None) {
    super([], expressions, own);
  }

  withChildren(this: LogicalPlan): LogicalPlan {
    return this;
  }
}

export abstract class UnaryPlan extends PlanNode {
  constructor(
    readonly child: LogicalPlan,
    expressions: readonly Expression[],
    own = Pattern.None,
  ) {
    super([child], expressions, own);
  }
}
