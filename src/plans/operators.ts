/** The operators that have one input. */
import type { AggregateCall } from "../expressions/aggregate-call.js";
import type { Alias, Attribute, NamedExpression } from "../expressions/attribute.js";
import type { Expression } from "../expressions/expression.js";
import { Pattern } from "../expressions/patterns.js";
import { formatSortOrder, type SortOrder } from "../expressions/sort-order.js";
import type { WindowExpression } from "../expressions/window-expression.js";
import { listOf, type LogicalPlan } from "./logical-plan.js";
import { type ExpressionRewrite, UnaryPlan } from "./plan-node.js";
import { rewriteNamed } from "./rewrite-named.js";

export class Project extends UnaryPlan {
  readonly kind = "project";

  constructor(
    override readonly expressions: readonly NamedExpression[],
    child: LogicalPlan,
    readonly output: readonly Attribute[] = expressions.map((expression) => expression.toAttribute()),
  ) {
    super(child, expressions);
  }

  withChildren([child]: readonly LogicalPlan[]): LogicalPlan {
    return new Project(this.expressions, child, this.output);
  }

  withExpressions(rewrite: ExpressionRewrite): LogicalPlan {
    return new Project(rewriteNamed(this.expressions, rewrite), this.child);
  }

  describe(): string {
    return `Project ${listOf(this.expressions)}`;
  }
}

export class Filter extends UnaryPlan {
  readonly kind = "filter";
  readonly output: readonly Attribute[] = this.child.output;

  constructor(
    readonly condition: Expression,
    child: LogicalPlan,
  ) {
    super(child, [condition]);
  }

  withChildren([child]: readonly LogicalPlan[]): LogicalPlan {
    return new Filter(this.condition, child);
  }

  withExpressions(rewrite: ExpressionRewrite): LogicalPlan {
    return new Filter(rewrite(this.condition), this.child);
  }

  describe(): string {
    return `Filter ${this.condition}`;
  }
}

/** The optimizer's estimates, by which an aggregation sizes its tables. */
export interface AggregateEstimates {
  readonly inputRows: number;
  readonly groups: number;
}

/**
 * One row for each group: its keys, then its aggregates. Whatever is computed from those is a Project above.
 * Without aggregates it is DISTINCT; without keys it gives one row even for no input.
 */
export class Aggregate extends UnaryPlan {
  readonly kind = "aggregate";
  readonly output: readonly Attribute[];
  declare readonly expressions: readonly NamedExpression[];

  constructor(
    readonly keys: readonly NamedExpression[],
    readonly aggregates: readonly Alias<AggregateCall>[],
    child: LogicalPlan,
    readonly estimates: AggregateEstimates = { inputRows: 1, groups: 1 },
  ) {
    super(child, keys.concat(aggregates));
    this.output = this.expressions.map((expression) => expression.toAttribute());
  }

  withChildren([child]: readonly LogicalPlan[]): LogicalPlan {
    return new Aggregate(this.keys, this.aggregates, child);
  }

  withExpressions(rewrite: ExpressionRewrite): LogicalPlan {
    const aggregates = this.aggregates.map(rewrite) as Alias<AggregateCall>[];
    return new Aggregate(rewriteNamed(this.keys, rewrite), aggregates, this.child);
  }

  describe(): string {
    return `Aggregate ${listOf(this.keys)}, ${listOf(this.aggregates)}`;
  }
}

/** Turns each row into one row for each projection: for grouping sets and UNPIVOT. It declares all its output. */
export class Expand extends UnaryPlan {
  readonly kind = "expand";

  constructor(
    readonly projections: readonly (readonly Expression[])[],
    readonly output: readonly Attribute[],
    child: LogicalPlan,
  ) {
    super(child, projections.flat());
  }

  withChildren([child]: readonly LogicalPlan[]): LogicalPlan {
    return new Expand(this.projections, this.output, child);
  }

  withExpressions(rewrite: ExpressionRewrite): LogicalPlan {
    const projections = this.projections.map((projection) => projection.map(rewrite));
    return new Expand(projections, this.output, this.child);
  }

  override withDeclared(replace: (attribute: Attribute) => Attribute): LogicalPlan {
    return new Expand(this.projections, this.output.map(replace), this.child);
  }

  describe(): string {
    return `Expand ${listOf(this.projections.map(listOf))}, ${listOf(this.output)}`;
  }
}

/** Joins each row to the rows that its generator gives; if `outer`, to NULLs where there are none. */
export class Generate extends UnaryPlan {
  readonly kind = "generate";
  readonly output: readonly Attribute[];

  constructor(
    readonly generator: Expression,
    readonly generated: readonly Attribute[],
    readonly outer: boolean,
    child: LogicalPlan,
  ) {
    super(child, [generator]);
    this.output = [...child.output, ...generated];
  }

  withChildren([child]: readonly LogicalPlan[]): LogicalPlan {
    return new Generate(this.generator, this.generated, this.outer, child);
  }

  withExpressions(rewrite: ExpressionRewrite): LogicalPlan {
    return new Generate(rewrite(this.generator), this.generated, this.outer, this.child);
  }

  override withDeclared(replace: (attribute: Attribute) => Attribute): LogicalPlan {
    return new Generate(this.generator, this.generated.map(replace), this.outer, this.child);
  }

  describe(): string {
    return `Generate ${this.generator}, ${this.outer}, ${listOf(this.generated)}`;
  }
}

/** Adds a column for each window expression. They all partition and order alike; their frames may differ. */
export class Window extends UnaryPlan {
  readonly kind = "window";
  readonly output: readonly Attribute[];

  constructor(
    override readonly expressions: readonly Alias<WindowExpression>[],
    child: LogicalPlan,
  ) {
    super(child, expressions);
    this.output = [...child.output, ...expressions.map((expression) => expression.toAttribute())];
  }

  withChildren([child]: readonly LogicalPlan[]): LogicalPlan {
    return new Window(this.expressions, child);
  }

  withExpressions(rewrite: ExpressionRewrite): LogicalPlan {
    return new Window(this.expressions.map(rewrite) as Alias<WindowExpression>[], this.child);
  }

  describe(): string {
    return `Window ${listOf(this.expressions)}`;
  }
}

/** A stable sort. */
export class Sort extends UnaryPlan {
  readonly kind = "sort";
  readonly output: readonly Attribute[] = this.child.output;

  constructor(
    readonly order: readonly SortOrder[],
    child: LogicalPlan,
  ) {
    super(
      child,
      order.map((key) => key.expression),
    );
  }

  withChildren([child]: readonly LogicalPlan[]): LogicalPlan {
    return new Sort(this.order, child);
  }

  withExpressions(rewrite: ExpressionRewrite): LogicalPlan {
    const order = this.order.map((key) => ({ ...key, expression: rewrite(key.expression) }));
    return new Sort(order, this.child);
  }

  describe(): string {
    return `Sort ${listOf(this.order.map((key) => formatSortOrder(key, String)))}`;
  }
}

/** Skips `offset` rows, then passes at most `limit`, which may be Infinity. */
export class Limit extends UnaryPlan {
  readonly kind = "limit";
  readonly output: readonly Attribute[] = this.child.output;

  constructor(
    readonly limit: number,
    readonly offset: number,
    child: LogicalPlan,
  ) {
    super(child, [], Pattern.Limit);
  }

  withChildren([child]: readonly LogicalPlan[]): LogicalPlan {
    return new Limit(this.limit, this.offset, child);
  }

  withExpressions(): LogicalPlan {
    return this;
  }

  describe(): string {
    if (this.limit === Infinity) return `Offset ${this.offset}`;
    return this.offset === 0 ? `Limit ${this.limit}` : `Limit ${this.limit}, offset ${this.offset}`;
  }
}

/** Asks the nearest join above to build its table from this side. The optimizer moves it into that join. */
export class BroadcastHint extends UnaryPlan {
  readonly kind = "broadcastHint";
  readonly output: readonly Attribute[] = this.child.output;

  constructor(child: LogicalPlan) {
    super(child, [], Pattern.Hint);
  }

  withChildren([child]: readonly LogicalPlan[]): LogicalPlan {
    return new BroadcastHint(child);
  }

  withExpressions(): LogicalPlan {
    return this;
  }

  describe(): string {
    return "ResolvedHint (strategy=broadcast)";
  }
}
