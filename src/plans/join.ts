import type { Attribute } from "../expressions/attribute.js";
import type { Expression } from "../expressions/expression.js";
import { Pattern } from "../expressions/patterns.js";
import type { LogicalPlan } from "./logical-plan.js";
import { type ExpressionRewrite, PlanNode } from "./plan-node.js";

/**
 * Beside SQL's joins there are two that subqueries become. "mark" gives each left row once, with a column that
 * tells whether anything matched. "single" is a left join in which a second match is an error.
 */
export type JoinType = "inner" | "left" | "right" | "full" | "semi" | "anti" | "mark" | "single";

export type JoinSide = "left" | "right";

/** The optimizer's estimates of the rows of each input and of the result. */
export type JoinEstimates = Readonly<Record<JoinSide | "output", number>>;

interface JoinOptions {
  /** The BOOLEAN column of a mark join, never NULL. */
  readonly mark?: Attribute | undefined;
  /** The side that a hint wants the table built from. */
  readonly broadcast?: JoinSide | undefined;
  /** The right side reads the left row through outer references. The optimizer removes this. */
  readonly lateral?: boolean | undefined;
}

export const JOIN_NAMES: Readonly<Record<JoinType, string>> = {
  inner: "Inner",
  left: "LeftOuter",
  right: "RightOuter",
  full: "FullOuter",
  semi: "LeftSemi",
  anti: "LeftAnti",
  mark: "ExistenceJoin",
  single: "LeftSingle",
};

export class Join extends PlanNode {
  readonly kind = "join";
  readonly output: readonly Attribute[];

  constructor(
    readonly type: JoinType,
    readonly left: LogicalPlan,
    readonly right: LogicalPlan,
    readonly condition: Expression | undefined,
    readonly options: JoinOptions = {},
    readonly estimates: JoinEstimates = { left: 1, right: 1, output: 1 },
  ) {
    super([left, right], condition === undefined ? [] : [condition], patternsOfJoin(type, options));
    this.output = joinOutput(type, left.output, right.output, options.mark);
  }

  withChildren([left, right]: readonly LogicalPlan[]): LogicalPlan {
    return new Join(this.type, left, right, this.condition, this.options);
  }

  withExpressions(rewrite: ExpressionRewrite): LogicalPlan {
    return new Join(
      this.type,
      this.left,
      this.right,
      this.condition && rewrite(this.condition),
      this.options,
    );
  }

  override withDeclared(replace: (attribute: Attribute) => Attribute): LogicalPlan {
    const { mark } = this.options;
    if (mark === undefined) return this;
    return new Join(this.type, this.left, this.right, this.condition, {
      ...this.options,
      mark: replace(mark),
    });
  }

  describe(): string {
    const condition = this.condition === undefined ? "" : `, ${this.condition}`;
    return `${this.options.lateral === true ? "LateralJoin" : "Join"} ${JOIN_NAMES[this.type]}${condition}`;
  }
}

function patternsOfJoin(type: JoinType, { lateral }: JoinOptions): Pattern {
  const isOuter = type === "left" || type === "right" || type === "full";
  return (
    Pattern.Join |
    (isOuter ? Pattern.OuterJoin : Pattern.None) |
    (lateral === true ? Pattern.LateralJoin : Pattern.None)
  );
}

function joinOutput(
  type: JoinType,
  left: readonly Attribute[],
  right: readonly Attribute[],
  mark: Attribute | undefined,
): readonly Attribute[] {
  if (type === "semi" || type === "anti") return left;
  if (type === "inner") return left.concat(right);
  if (mark !== undefined) return [...left, mark];
  const padded = (side: readonly Attribute[]): Attribute[] =>
    side.map((attribute) => attribute.withNullable(true));
  return [
    ...(type === "right" || type === "full" ? padded(left) : left),
    ...(type === "left" || type === "full" || type === "single" ? padded(right) : right),
  ];
}
