import type { Attribute } from "../expressions/attribute.js";
import type { Expression } from "../expressions/expression.js";
import { listOf, type LogicalPlan } from "./logical-plan.js";
import { type ExpressionRewrite, LeafPlan } from "./plan-node.js";
import type { Demand, TableProvider } from "./table-provider.js";

/** Reads a source. `ordinals` gives each attribute's position in the source's schema. */
export class Relation extends LeafPlan {
  readonly kind = "relation";

  constructor(
    readonly source: TableProvider,
    readonly output: readonly Attribute[],
    readonly ordinals: readonly number[] = output.map((_, ordinal) => ordinal),
    /** For each attribute, what the plan reads of it. Absent if that is not known. */
    readonly demands?: readonly Demand[],
  ) {
    super();
  }

  withOnly(isWanted: (attribute: Attribute) => boolean): Relation {
    const keep = <Item>(items: readonly Item[]): Item[] =>
      items.filter((_, index) => isWanted(this.output[index]));
    return new Relation(
      this.source,
      keep(this.output),
      keep(this.ordinals),
      this.demands && keep(this.demands),
    );
  }

  withExpressions(): LogicalPlan {
    return this;
  }

  override withDeclared(replace: (attribute: Attribute) => Attribute): LogicalPlan {
    return new Relation(this.source, this.output.map(replace), this.ordinals);
  }

  describe(): string {
    return `Relation ${listOf(this.output)} ${this.source.description}`;
  }
}

/** Rows of expressions that read no column. A SELECT without FROM reads one row of no columns. */
export class Values extends LeafPlan {
  readonly kind = "values";

  constructor(
    readonly output: readonly Attribute[],
    readonly rows: readonly (readonly Expression[])[],
  ) {
    super(rows.flat());
  }

  withExpressions(rewrite: ExpressionRewrite): LogicalPlan {
    const rows = this.rows.map((row) => row.map(rewrite));
    return new Values(this.output, rows);
  }

  override withDeclared(replace: (attribute: Attribute) => Attribute): LogicalPlan {
    return new Values(this.output.map(replace), this.rows);
  }

  describe(): string {
    if (this.rows.length === 1 && this.output.length === 0) return "OneRowRelation";
    return `LocalRelation ${this.rows.length === 0 ? "<empty>, " : ""}${listOf(this.output)}`;
  }
}

export const ONE_ROW = new Values([], [[]]);

/** The BIGINTs from `start`, by a `step` that is not zero, that come before `end`. */
export class RangeRelation extends LeafPlan {
  readonly kind = "series";
  readonly output: readonly Attribute[];

  constructor(
    readonly start: bigint,
    readonly end: bigint,
    readonly step: bigint,
    readonly id: Attribute,
  ) {
    super();
    this.output = [id];
  }

  get rowCount(): bigint {
    const { start, end, step } = this;
    const count = (end - start + step - (step > 0n ? 1n : -1n)) / step;
    return count > 0n ? count : 0n;
  }

  withExpressions(): LogicalPlan {
    return this;
  }

  override withDeclared(replace: (attribute: Attribute) => Attribute): LogicalPlan {
    return new RangeRelation(this.start, this.end, this.step, replace(this.id));
  }

  describe(): string {
    return `Range (${this.start}, ${this.end}, step=${this.step})`;
  }
}
