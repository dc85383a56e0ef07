/** A star expands to syntax, so that each of its columns is then resolved as if it had been written out. */
import { QueryError } from "../../../runtime/errors.js";
import { type Attribute, attributesOf } from "../../expressions/attribute.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { typeSql } from "../../types/type-traits.js";
import { at, type ExpressionOf } from "../context.js";
import { type Column, describeColumns, quoted, Scope, unresolvedColumn } from "../scope.js";
import type { Resolver } from "./resolver.js";

interface Expansion {
  readonly column: Column;
  readonly syntax: ExpressionSyntax;
}

export function expandStars(
  list: readonly ExpressionSyntax[],
  resolver: Resolver,
): readonly ExpressionSyntax[] {
  if (!list.some((syntax) => syntax.kind === "star")) return list;
  return list.flatMap((syntax) =>
    syntax.kind === "star" ? at(syntax, () => expand(syntax, resolver)) : syntax,
  );
}

export function isEveryColumn(syntax: ExpressionSyntax): boolean {
  return syntax.kind === "star" && syntax.qualifier.length === 0 && syntax.except === undefined;
}

export function nameOf({ name, id }: Attribute): ExpressionSyntax {
  return { kind: "name", parts: [name], attributeId: id };
}

function expand(star: ExpressionOf<"star">, resolver: Resolver): ExpressionSyntax[] {
  const expansions = expansionsOf(star.qualifier, resolver);
  return star.except === undefined
    ? expansions.map(({ syntax }) => syntax)
    : without(expansions, star.except, resolver);
}

function expansionsOf(qualifier: readonly string[], resolver: Resolver): Expansion[] {
  const { scope, settings, context } = resolver;
  const named = (column: Column): Expansion => ({ column, syntax: nameOf(column.attribute) });
  if (qualifier.length === 0) return scope.columns.map(named);

  for (const candidate of [scope, ...(context.outer?.scopes ?? [])]) {
    const columns = candidate.qualifiedBy(qualifier, settings);
    if (columns.length > 0) return columns.map(named);
    if (candidate.find({ parts: qualifier }, settings) !== undefined) {
      return fieldsOf({ kind: "name", parts: qualifier }, resolver, "CANNOT_RESOLVE_STAR_EXPAND");
    }
  }
  throw new QueryError(
    "CANNOT_RESOLVE_STAR_EXPAND",
    `${quoted(qualifier)} is neither a table nor a struct. ${describeColumns(scope)}`,
  );
}

function fieldsOf(operand: ExpressionSyntax, resolver: Resolver, errorClass: string): Expansion[] {
  const struct = resolver.resolve(operand);
  if (struct.dataType.kind !== "struct") {
    throw new QueryError(errorClass, `${struct.sql()} is ${typeSql(struct.dataType)}, which has no fields.`);
  }
  return attributesOf(struct.dataType.fields).map((attribute) => ({
    column: { attribute, qualifier: [] },
    syntax: {
      kind: "alias",
      operand: { kind: "field", operand, name: attribute.name },
      names: [attribute.name],
    },
  }));
}

/** Drops the excepted columns, and rebuilds each struct that loses a field. */
function without(
  expansions: readonly Expansion[],
  excepted: readonly (readonly string[])[],
  resolver: Resolver,
): ExpressionSyntax[] {
  const scope = new Scope(expansions.map(({ column }) => column));
  const matches = excepted.map((parts) => {
    const match = scope.find({ parts }, resolver.settings);
    if (match === undefined) throw unresolvedColumn(parts, scope);
    return match;
  });

  return expansions.flatMap(({ column, syntax }): ExpressionSyntax[] => {
    const { name } = column.attribute;
    const paths = matches.filter((match) => match.column === column).map((match) => match.fields);
    if (paths.length === 0) return [syntax];
    if (paths.some((path) => path.length === 0)) {
      if (paths.length === 1) return [];
      throw new QueryError("EXCEPT_OVERLAPPING_COLUMNS", `EXCEPT names \`${name}\`, or a part of it, twice.`);
    }
    // Resolving the paths first reports a missing field as that, and not as a missing column.
    for (const path of paths) {
      resolver.resolve(path.reduce((operand, field) => ({ kind: "field", operand, name: field }), syntax));
    }
    const kept = without(fieldsOf(syntax, resolver, "EXCEPT_NESTED_COLUMN_INVALID_TYPE"), paths, resolver);
    return [{ kind: "alias", operand: { kind: "call", name: "struct", args: kept }, names: [name] }];
  });
}
