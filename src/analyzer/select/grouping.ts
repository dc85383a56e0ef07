import { QueryError } from "../../../runtime/errors.js";
import { remembered } from "../../../runtime/memo.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import { GroupingCall } from "../../functions/aggregates/grouping.js";
import { Alias, Attribute, type NamedExpression } from "../../expressions/attribute.js";
import { castTo } from "../../functions/casts/cast.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { Pattern } from "../../expressions/patterns.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate, Expand, Project } from "../../plans/operators.js";
import { replaceAttributes, Subquery } from "../../plans/subquery.js";
import { BYTE, INT, LONG } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { callBuiltIn } from "../expressions/built-ins.js";
import { misplacedGrouping } from "../expressions/placement.js";
import { canonicalKey } from "./canonical.js";

const IGNORING_REPEATS = "min max first last any_value collect_set bit_and bit_or bool_and bool_or".split(
  " ",
);

interface Aggregation {
  /** Turns an expression over the rows into one over the groups. */
  readonly rewrite: <Kind extends Expression>(expression: Kind) => Kind;
  /** The groups, with the aggregates of all that was rewritten. */
  plan(): LogicalPlan;
}

/** The keys of a GROUP BY, and the operators that group by them. */
export class Grouping {
  /** Each key as a column of the groups. */
  private readonly columns: readonly Attribute[];
  private readonly positions: ReadonlyMap<string, number>;
  private readonly groupingId = new Attribute("spark_grouping_id", LONG, false);

  /** The keys are distinct. Each of `sets` holds the positions of the keys that it groups by. */
  constructor(
    readonly keys: readonly Expression[],
    readonly sets: readonly ReadonlySet<number>[] | undefined,
    private readonly settings: Settings,
  ) {
    this.positions = new Map(keys.map((key, position) => [canonicalKey(key), position]));
    this.columns = keys.map((key) =>
      sets === undefined && key instanceof Attribute
        ? key
        : new Attribute(key.sql(), key.dataType, key.nullable || sets !== undefined),
    );
  }

  /** The column of the groups that holds this expression, if it is a key. */
  columnFor(expression: Expression): Attribute | undefined {
    if (this.keys.length === 0 || expression.holds(Pattern.Aggregate)) return undefined;
    if (expression.foldable && this.sets === undefined) return undefined;
    const position = this.positions.get(canonicalKey(expression));
    return position === undefined ? undefined : this.columns[position];
  }

  /** Whether the expression has one value for a group without looking inside it. */
  computes(expression: Expression): boolean {
    return (
      expression instanceof AggregateCall ||
      expression instanceof GroupingCall ||
      this.columnFor(expression) !== undefined
    );
  }

  over(input: LogicalPlan): Aggregation {
    const aggregates = new Map<string, Alias<AggregateCall>>();

    const overGroups = (node: Expression): Expression | undefined => {
      if (node instanceof GroupingCall) return this.groupingValue(node);
      if (node instanceof AggregateCall) {
        const call = node.replaceWithin(Pattern.Grouping, (inner) =>
          inner instanceof GroupingCall ? this.groupingValue(inner) : undefined,
        );
        const alias = remembered(
          aggregates,
          node.semanticKey,
          () => new Alias(call as AggregateCall, node.sql()),
        );
        return alias.toAttribute();
      }
      const column = this.columnFor(node);
      if (column !== undefined) return node instanceof Attribute ? column.withName(node.name) : column;
      if (node instanceof Attribute && input.outputIds.has(node.id)) throw this.notGrouped(node);
      if (!(node instanceof Subquery)) return undefined;
      return this.subqueryOverGroups(node, input).mapChildren((operand) => operand.replace(overGroups));
    };

    return {
      rewrite: (expression) => expression.replace(overGroups) as typeof expression,
      plan: () => this.aggregate(input, withoutNeedlessDistinct([...aggregates.values()])),
    };
  }

  private subqueryOverGroups(subquery: Subquery, input: LogicalPlan): Subquery {
    const bare = new Subquery("exists", subquery.plan);
    const read = input.output.filter(({ id }) => bare.references.has(id));
    const columns = read.map((attribute): [number, Attribute] => {
      const column = this.columnFor(attribute);
      if (column !== undefined) return [attribute.id, column];
      throw new QueryError(
        "MISSING_AGGREGATION",
        `A subquery reads \`${attribute.name}\`, which is not a key of the groups.`,
      );
    });
    return subquery.withPlan((replaceAttributes(bare, new Map(columns)) as Subquery).plan);
  }

  private notGrouped({ name }: Attribute): QueryError {
    if (this.keys.length === 0 && this.sets === undefined) {
      return new QueryError("MISSING_GROUP_BY", `The query aggregates, so \`${name}\` needs a GROUP BY.`);
    }
    return new QueryError(
      "MISSING_AGGREGATION",
      `\`${name}\` is neither grouped nor aggregated. Add it to GROUP BY, or write any_value(${name}).`,
    );
  }

  private groupingValue({ name, children }: GroupingCall): Expression {
    if (this.sets === undefined) throw misplacedGrouping();
    const { keys, settings } = this;
    const positions = children.map((child) => this.positions.get(canonicalKey(child)));
    const listed = (list: readonly Expression[]): string => list.map((each) => each.sql()).join(", ");

    if (name === "grouping_id") {
      const isAllKeys = positions.length === keys.length && positions.every((each, index) => each === index);
      if (positions.length === 0 || isAllKeys) return this.groupingId;
      throw new QueryError(
        "GROUPING_ID_COLUMN_MISMATCH",
        `grouping_id(${listed(children)}) must list the keys (${listed(keys)}), or nothing.`,
      );
    }
    const [position] = positions;
    if (position === undefined) {
      throw new QueryError(
        "GROUPING_COLUMN_MISMATCH",
        `${listed(children)} is not among the keys (${listed(keys)}).`,
      );
    }
    const shift = new Literal(keys.length - 1 - position, INT);
    const shifted = callBuiltIn("shiftright", [this.groupingId, shift], settings);
    return castTo(callBuiltIn("&", [shifted, new Literal(1n, LONG)], settings), BYTE, settings);
  }

  private aggregate(input: LogicalPlan, aggregates: readonly Alias<AggregateCall>[]): LogicalPlan {
    if (this.sets !== undefined) return this.aggregateSets(input, this.sets, aggregates);
    const keys = this.keys.map((key, position): NamedExpression => {
      const column = this.columns[position];
      return key === column ? column : new Alias(key, column.name, column.id);
    });
    return new Aggregate(keys, aggregates, input);
  }

  /** Copies each row once for each set, with NULL for the keys that the set leaves out. */
  private aggregateSets(
    input: LogicalPlan,
    sets: readonly ReadonlySet<number>[],
    aggregates: readonly Alias<AggregateCall>[],
  ): LogicalPlan {
    const computed = this.keys.map((key) => new Alias(key, key.sql()));
    const read = input.output.filter(({ id }) => aggregates.some((alias) => alias.references.has(id)));
    const copies = new Map(read.map((attribute) => [attribute.id, attribute.withNewId()]));
    const ids = sets.map((set) => this.keys.reduce((id, _, key) => id * 2n + (set.has(key) ? 0n : 1n), 0n));
    // A set that is listed twice gives its groups twice, so they need something to tell them apart.
    const hasRepeats = new Set(ids).size < ids.length;

    const projections = sets.map((set, index) => [
      ...read,
      ...computed.map((key, position) =>
        set.has(position) ? key.toAttribute() : new Literal(null, key.dataType),
      ),
      new Literal(BigInt.asIntN(64, ids[index]), LONG),
      ...(hasRepeats ? [new Literal(index, INT)] : []),
    ]);
    const keys = [
      ...this.columns,
      this.groupingId,
      ...(hasRepeats ? [new Attribute("set", INT, false)] : []),
    ];
    const expand = new Expand(
      projections,
      [...copies.values(), ...keys],
      new Project([...read, ...computed], input),
    );
    const overCopies = aggregates.map((alias) => replaceAttributes(alias, copies) as Alias<AggregateCall>);
    return new Aggregate(keys, overCopies, expand);
  }
}

/** Spark drops DISTINCT if no aggregate needs it. That shows in `last`, which then sees the repeated values too. */
function withoutNeedlessDistinct(aggregates: Alias<AggregateCall>[]): Alias<AggregateCall>[] {
  if (aggregates.some(({ child }) => child.distinct && !IGNORING_REPEATS.includes(child.declaration.name))) {
    return aggregates;
  }
  return aggregates.map((alias) => {
    const { declaration, facts, aggregator, args, filter, distinct } = alias.child;
    if (!distinct) return alias;
    return new Alias(
      new AggregateCall(declaration, facts, aggregator, args, false, filter),
      alias.name,
      alias.id,
    );
  });
}
