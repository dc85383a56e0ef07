import { QueryError } from "../../../runtime/errors.js";
import type { AggregateCall } from "../../expressions/aggregate-call.js";
import { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { GroupingCall } from "../../functions/aggregates/grouping.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { unlessPartIsMissing, withFields } from "../expressions/references.js";
import type { NameSyntax, Resolver } from "../expressions/resolver.js";
import type { Scope } from "../scope.js";
import type { Grouping } from "./grouping.js";

type Finder = (name: NameSyntax) => Expression | undefined;

interface GroupNames {
  readonly grouping: Grouping;
  /** The rows that were grouped. */
  readonly rows: Scope;
  /** Finds a name among the columns that were computed from the groups. */
  readonly findResult: Finder;
  /** Whether the SELECT list gives the name to something, other than by passing a column on. */
  readonly isAlias?: (name: NameSyntax) => boolean;
  /** HAVING looks at the rows first, and ORDER BY at the results. */
  readonly prefers: "rows" | "results";
}

/**
 * Resolves an expression that follows a GROUP BY. A name means a column of the grouped rows only where that
 * leaves it inside an aggregate or a key, which shows once the whole expression is known. So it is tried,
 * and the expression is resolved again without the names that did not fit.
 */
export function resolveAfterGrouping(
  syntax: ExpressionSyntax,
  base: Resolver,
  names: GroupNames,
): Expression {
  const { grouping, rows, findResult, prefers } = names;
  const tried = new Map<Expression, NameSyntax>();
  const unfit = new Set<NameSyntax>();

  const findInRows: Finder = (name) => {
    const match = unfit.has(name) ? undefined : rows.findUnique(name, base.settings);
    if (match === undefined) return undefined;
    const { dataType, nullable, id } = match.column.attribute;
    const attribute = new Attribute(match.name, dataType, nullable, id);
    tried.set(attribute, name);
    return unlessPartIsMissing(() => withFields(attribute, match.fields, base.settings));
  };
  // In `grouping`, Spark takes a name for an alias wherever there is one, even if that hides a key.
  const yieldToResult = (node: Expression): void => {
    const name = tried.get(node);
    if (name !== undefined && names.isAlias?.(name) === true) unfit.add(name);
  };
  const findUnfit = (node: Expression): void => {
    if (node instanceof GroupingCall) node.forEach(yieldToResult);
    if (grouping.computes(node)) return;
    const name = tried.get(node);
    if (name !== undefined) unfit.add(name);
    node.children.forEach(findUnfit);
  };
  const resolver = base.with({
    findColumn: (name) =>
      prefers === "rows" ? (findInRows(name) ?? findResult(name)) : (findResult(name) ?? findInRows(name)),
  });

  for (;;) {
    const known = unfit.size;
    const expression = resolver.resolve(syntax);
    findUnfit(expression);
    if (unfit.size === known) return expression;
  }
}

export function requireInputsOf(call: AggregateCall, rows: Scope): void {
  if ([...call.references].every((id) => rows.columnWithId(id) !== undefined)) return;
  throw new QueryError(
    "MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT",
    `${call.sql()} aggregates a result of the SELECT list, which exists only after the rows are grouped.`,
  );
}
