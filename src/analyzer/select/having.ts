import { QueryError } from "../../../runtime/errors.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import { Alias, type Attribute } from "../../expressions/attribute.js";
import { explicitCast } from "../../functions/casts/cast.js";
import type { Expression } from "../../expressions/expression.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { BOOLEAN } from "../../types/data-type.js";
import { at } from "../context.js";
import { refuseOuterColumns } from "../expressions/correlation.js";
import { hasWindow, isGenerator, misplacedGenerator } from "../expressions/placement.js";
import { referenceTo } from "../expressions/references.js";
import { type NameSyntax, Resolver } from "../expressions/resolver.js";
import type { Scope } from "../scope.js";
import { requireInputsOf, resolveAfterGrouping } from "./group-names.js";
import type { Grouping } from "./grouping.js";

export interface Having {
  readonly condition: Expression;
  /** The aggregates that its subqueries read. */
  readonly adopted: readonly Alias[];
}

export function resolveHaving(
  syntax: ExpressionSyntax,
  grouping: Grouping,
  results: Scope,
  { context, scope: rows, options, settings }: Resolver,
): Having {
  const adopted: Alias[] = [];
  const adopt = (call: AggregateCall): Attribute => {
    const alias = new Alias(call, call.sql());
    adopted.push(alias);
    return alias.toAttribute();
  };
  const findResult = (name: NameSyntax): Expression | undefined => {
    const match = results.find(name, settings);
    return match && referenceTo(match, settings);
  };
  const isAlias = (name: NameSyntax): boolean => {
    const match = results.find(name, settings);
    return match !== undefined && match.column.formerIds === undefined;
  };
  const resolver = new Resolver(context, results, {
    ...options,
    forSubqueries: { scopes: [rows, results], adopt },
  });

  return at(syntax, () => {
    const written = resolveAfterGrouping(syntax, resolver, {
      grouping,
      rows,
      findResult,
      isAlias,
      prefers: "rows",
    });
    if (hasWindow(written)) {
      throw new QueryError("INVALID_WHERE_CONDITION", "A window function cannot stand in HAVING.");
    }
    written.forEach((node) => {
      if (node instanceof AggregateCall) {
        refuseOuterColumns([node], "an aggregate of its HAVING");
        requireInputsOf(node, rows);
      }
      if (isGenerator(node)) throw misplacedGenerator(node, "HAVING");
    });
    const isBoolean = written.dataType.kind === "boolean";
    return { condition: isBoolean ? written : explicitCast(written, BOOLEAN, settings), adopted };
  });
}
