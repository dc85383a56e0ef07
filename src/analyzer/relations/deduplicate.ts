import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import type { AggregateCall } from "../../expressions/aggregate-call.js";
import { Alias, type Attribute } from "../../expressions/attribute.js";
import { idsOf } from "../../plans/logical-plan.js";
import { Aggregate } from "../../plans/operators.js";
import { namesMatch, type Settings } from "../../types/settings.js";
import type { QueryContext, QueryOf } from "../context.js";
import { callBuiltIn } from "../expressions/built-ins.js";
import { passThrough, type Resolved } from "../resolved.js";
import { requireComparable } from "./set-operations.js";

/**
 * Keeps the first row for each value of the keys. Unlike SELECT DISTINCT, it is like a filter to what follows:
 * every column stays itself, and one that was dropped below can still be reached.
 */
export function resolveDeduplicate(syntax: QueryOf<"deduplicate">, context: QueryContext): Resolved {
  const { settings } = context;
  const input = context.resolveQuery(syntax.input, context);
  const { attributes } = input.scope;
  if (syntax.names === undefined) requireComparable(attributes);
  const keyIds = idsOf(syntax.names?.flatMap((name) => allNamed(name, attributes, settings)) ?? attributes);

  const firstOf = (column: Attribute): Alias<AggregateCall> =>
    new Alias(callBuiltIn("first", [column], settings) as AggregateCall, column.name, column.id);
  return passThrough(input, (child) => {
    const keys = child.output.filter(({ id }) => keyIds.has(id));
    const others = child.output.filter(({ id }) => !keyIds.has(id));
    return new Aggregate(keys, others.map(firstOf), child);
  });
}

function allNamed(name: string, attributes: readonly Attribute[], settings: Settings): Attribute[] {
  const matches = attributes.filter((attribute) => namesMatch(attribute.name, name, settings));
  if (matches.length > 0) return matches;
  const hint = suggestion(
    name,
    attributes.map((attribute) => attribute.name),
  );
  throw new QueryError("UNRESOLVED_COLUMN_AMONG_FIELD_NAMES", `There is no column \`${name}\`.${hint}`);
}
