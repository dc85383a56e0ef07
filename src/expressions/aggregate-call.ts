import type { DataType } from "../types/data-type.js";
import type { CallFacts } from "./call-site.js";
import { formatCall } from "./call.js";
import type { AggregateDeclaration, Aggregator } from "./declaration.js";
import { type Expression, type Printer, Unevaluable } from "./expression.js";
import { Pattern } from "./patterns.js";

/** A call of an aggregate function. `args` ends with the keys of WITHIN GROUP, if there are any. */
export class AggregateCall extends Unevaluable {
  readonly dataType: DataType;
  readonly nullable: boolean;
  private cachedSql: string | undefined = undefined;

  constructor(
    readonly declaration: AggregateDeclaration,
    readonly facts: CallFacts,
    readonly aggregator: Aggregator,
    readonly args: readonly Expression[],
    readonly distinct: boolean,
    readonly filter: Expression | undefined,
  ) {
    super(filter === undefined ? args : [...args, filter], Pattern.Aggregate);
    this.dataType = aggregator.returns;
    this.nullable = aggregator.nullable;
  }

  withChildren(children: readonly Expression[]): AggregateCall {
    const count = this.args.length;
    const { declaration, facts, aggregator, distinct } = this;
    return new AggregateCall(
      declaration,
      facts,
      aggregator,
      children.slice(0, count),
      distinct,
      children[count],
    );
  }

  aggregatorFor(keys: readonly Expression[]): Aggregator {
    return (keys.length > 0 ? this.aggregator.inGroups : undefined) ?? this.aggregator;
  }

  protected get identity(): string {
    const { ignoreNulls, ordering } = this.facts;
    return JSON.stringify([this.declaration.name, this.args.length, this.distinct, ignoreNulls, ordering]);
  }

  /** It names both the aggregate and the column that shows it. */
  override sql(): string {
    this.cachedSql ??= super.sql();
    return this.cachedSql;
  }

  format(print: Printer): string {
    const { name, ordering } = this.facts;
    const printed = this.args.map(print);
    const args = printed.slice(0, printed.length - ordering.length);
    const keys = printed
      .slice(args.length)
      .map((key, index) => (ordering[index].ascending ? key : `${key} DESC`));
    if (this.distinct && args.length > 0) args[0] = `DISTINCT ${args[0]}`;

    const withinGroup = keys.length === 0 ? "" : ` WITHIN GROUP (ORDER BY ${keys.join(", ")})`;
    const filter = this.filter === undefined ? "" : ` FILTER (WHERE ${print(this.filter)})`;
    const ownSpelling = this.aggregator.format?.([...args, ...printed.slice(args.length)]);
    return (ownSpelling ?? formatCall(this.declaration, name, args) + withinGroup) + filter;
  }
}
