/** Resolves GROUP BY: columns, then the SELECT list's aliases and positions, ALL, and grouping sets. */
import { QueryError } from "../../../runtime/errors.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import { Alias, Attribute, type NamedExpression, withoutAlias } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { idsOf } from "../../plans/logical-plan.js";
import { Subquery } from "../../plans/subquery.js";
import type { ExpressionSyntax, GroupingSyntax, SelectSyntax } from "../../sql/syntax.js";
import { booleanEntry, namesMatch, type Settings } from "../../types/settings.js";
import { at } from "../context.js";
import { hasAggregate, hasWindow, isGenerator, misplacedGrouping } from "../expressions/placement.js";
import { LateralReference } from "../expressions/references.js";
import type { NameSyntax, Resolver } from "../expressions/resolver.js";
import type { Selection } from "./assembly.js";
import { canonicalKey } from "./canonical.js";
import type { Generation } from "./generators.js";
import { Grouping } from "./grouping.js";

/** One for each bit of `grouping_id()`. */
const MAX_SET_KEYS = 64;
const MAX_SETS = 1 << 16;

/** The one-based position that a whole-number literal stands for, unless the setting `key` turns that off. */
export function ordinalOf(syntax: ExpressionSyntax, key: string, settings: Settings): number | undefined {
  const isOrdinal = syntax.kind === "literal" && syntax.type.kind === "int" && syntax.value !== null;
  return isOrdinal && booleanEntry(settings.entries, key, true) ? Number(syntax.value) : undefined;
}

export function isAllKeyword(syntax: ExpressionSyntax): syntax is NameSyntax {
  return (
    syntax.kind === "name" &&
    syntax.attributeId === undefined &&
    syntax.parts.length === 1 &&
    syntax.parts[0].toLowerCase() === "all"
  );
}

export function hasGroupingSets({ groupBy = [] }: SelectSyntax): boolean {
  return groupBy.some((element) => element.kind !== "expression");
}

export function resolveGroupBy(
  syntax: SelectSyntax,
  { items, generations }: Pick<Selection, "items" | "generations">,
  overInput: Resolver,
): Grouping {
  const { groupBy = [] } = syntax;
  const { settings, scope } = overInput;
  const keys = new KeyList();
  const aliasOf = ({ parts }: NameSyntax): Expression | undefined => {
    if (parts.length > 1 || !booleanEntry(settings.entries, "spark.sql.groupByAliases", true)) {
      return undefined;
    }
    const item = items.find((each) => each instanceof Alias && namesMatch(each.name, parts[0], settings));
    return item && withoutAlias(item);
  };
  const resolver = overInput.with({ findAlias: aliasOf });
  const positionsOf = (list: readonly ExpressionSyntax[]): number[] =>
    list.map((key) =>
      at(key, () => keys.add(itemAtOrdinal(key, syntax, items, settings) ?? resolver.resolve(key))),
    );

  const [first] = groupBy;
  if (groupBy.length === 1 && first.kind === "expression" && isAllKeyword(first.expression)) {
    const isName = (scope.find(first.expression, settings) ?? aliasOf(first.expression)) !== undefined;
    if (!isName) {
      inferKeys(items, generations).forEach((key) => keys.add(key));
      return new Grouping(keys.expressions, undefined, settings);
    }
  }

  const sets = groupBy.map((element) => setsOf(element, positionsOf)).reduce(product, [[]]);
  if (!hasGroupingSets(syntax)) return new Grouping(keys.expressions, undefined, settings);
  if (keys.expressions.length > MAX_SET_KEYS) {
    throw new QueryError(
      "GROUPING_SIZE_LIMIT_EXCEEDED",
      `Grouping sets can have at most ${MAX_SET_KEYS} keys.`,
    );
  }
  return new Grouping(
    keys.expressions,
    sets.map((set) => new Set(set)),
    settings,
  );
}

class KeyList {
  readonly expressions: Expression[] = [];
  private readonly positions = new Map<string, number>();

  /** The position of the key, which is added unless it is there already. */
  add(key: Expression): number {
    checkKey(key);
    const position = this.positions.get(canonicalKey(key)) ?? this.expressions.push(key) - 1;
    this.positions.set(canonicalKey(key), position);
    return position;
  }
}

function checkKey(key: Expression): void {
  if (hasAggregate(key)) {
    throw new QueryError("GROUP_BY_AGGREGATE", `GROUP BY cannot hold the aggregate ${key.sql()}.`);
  }
  if (key.holds(Pattern.Grouping)) throw misplacedGrouping();
  if (key.holds(Pattern.LateralReference)) {
    throw new QueryError(
      "UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_GROUP_BY",
      `The key ${key.sql()} reads an alias from the SELECT list.`,
    );
  }
  if (hasWindow(key) || key.some(isGenerator)) {
    throw new QueryError("UNSUPPORTED_EXPR_FOR_OPERATOR", `${key.sql()} cannot stand in GROUP BY.`);
  }
}

function itemAtOrdinal(
  key: ExpressionSyntax,
  select: SelectSyntax,
  items: readonly NamedExpression[],
  settings: Settings,
): Expression | undefined {
  const ordinal = ordinalOf(key, "spark.sql.groupByOrdinal", settings);
  if (ordinal === undefined) return undefined;
  if (select.items.some((item) => item.kind === "star")) {
    throw new QueryError(
      "STAR_GROUP_BY_POS",
      "GROUP BY cannot use a position when the SELECT list has a `*`.",
    );
  }
  if (ordinal < 1 || ordinal > items.length) {
    throw new QueryError(
      "GROUP_BY_POS_OUT_OF_RANGE",
      `GROUP BY ${ordinal} is outside the SELECT list, whose positions are 1 to ${items.length}.`,
    );
  }
  const definition = withoutAlias(items[ordinal - 1]);
  if (!hasAggregate(definition)) return definition;
  throw new QueryError(
    "GROUP_BY_POS_AGGREGATE",
    `GROUP BY ${ordinal} names the aggregate ${definition.sql()}.`,
  );
}

/** GROUP BY ALL: every item that holds no aggregate. */
function inferKeys(items: readonly NamedExpression[], generations: readonly Generation[]): Expression[] {
  const ofAggregates = idsOf(generations.flatMap(({ call, columns }) => (hasAggregate(call) ? columns : [])));
  const definitions = items
    .filter((item) => !ofAggregates.has(item.id) && !hasWindow(item))
    .map(withoutAlias);
  const keys = definitions.filter((definition) => !hasAggregate(definition));
  const readsRow = (node: Expression): boolean =>
    node instanceof Subquery
      ? node.references.size > 0
      : (node instanceof Attribute && !(node instanceof LateralReference)) ||
        (!(node instanceof AggregateCall) && node.children.some(readsRow));
  if (keys.length > 0 || !definitions.some(readsRow)) return keys;
  throw new QueryError(
    "UNRESOLVED_ALL_IN_GROUP_BY",
    "GROUP BY ALL cannot tell the keys, since every item holds an aggregate. List them instead.",
  );
}

type KeySet = readonly number[];

function setsOf(
  element: GroupingSyntax,
  positionsOf: (list: readonly ExpressionSyntax[]) => KeySet,
): KeySet[] {
  switch (element.kind) {
    case "expression":
      return [positionsOf([element.expression])];
    case "rollup": {
      const groups = element.sets.map(positionsOf);
      return [...groups.map((_, dropped) => groups.slice(0, groups.length - dropped).flat()), []];
    }
    case "cube":
      return element.sets.map((group) => [positionsOf(group), []]).reduce(product, [[]]);
    case "groupingSets":
      // The declared keys come first in `grouping_id()`.
      positionsOf(element.declared ?? []);
      return element.sets.flatMap((set) => ("kind" in set ? setsOf(set, positionsOf) : [positionsOf(set)]));
  }
}

function product(left: readonly KeySet[], right: readonly KeySet[]): KeySet[] {
  if (left.length * right.length > MAX_SETS) {
    throw new QueryError(
      "LIMIT_EXCEEDED.GROUPING_SETS",
      `A query can have at most ${MAX_SETS} grouping sets.`,
    );
  }
  return left.flatMap((first) => right.map((second) => [...first, ...second]));
}
