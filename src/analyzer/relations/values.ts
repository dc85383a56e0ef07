import { QueryError } from "../../../runtime/errors.js";
import { Attribute } from "../../expressions/attribute.js";
import { Call } from "../../expressions/call.js";
import { castTo } from "../../functions/casts/cast.js";
import { widerTypeWithoutStringPromotion } from "../../functions/coercion/common-type.js";
import { type Expression, Unevaluable } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { Values } from "../../plans/leaves.js";
import type { DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { typeSql } from "../../types/type-traits.js";
import { at, type QueryContext, type QueryOf } from "../context.js";
import { isGenerator } from "../expressions/placement.js";
import { Resolver } from "../expressions/resolver.js";
import { type Resolved, resolvedOf } from "../resolved.js";
import { EMPTY_SCOPE } from "../scope.js";

export function resolveValues(syntax: QueryOf<"values">, context: QueryContext): Resolved {
  const { settings } = context;
  const resolver = new Resolver(context, EMPTY_SCOPE);
  const rows = syntax.rows.map((row) =>
    row.map((cell) => at(cell, () => requireConstant(resolver.resolve(cell)))),
  );
  const [first] = rows;
  rows.forEach((row, index) => {
    if (row.length === first.length) return;
    throw new QueryError(
      "INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH",
      `Row 1 of VALUES has ${first.length} columns, but row ${index + 1} has ${row.length}.`,
    );
  });

  const types = first.map((_, column) =>
    columnType(
      rows.map((row) => row[column].dataType),
      column,
      settings,
    ),
  );
  const typed = rows.map((row) => row.map((cell, column) => castTo(cell, types[column], settings)));
  const output = types.map(
    (type, column) =>
      new Attribute(
        `col${column + 1}`,
        type,
        typed.some((row) => row[column].nullable),
      ),
  );
  return resolvedOf(new Values(output, typed));
}

function requireConstant(cell: Expression): Expression {
  if (cell.holds(Pattern.Subquery)) {
    throw new QueryError(
      "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.SCALAR_SUBQUERY_IN_VALUES",
      "VALUES cannot hold a subquery.",
    );
  }
  const varies = (node: Expression): boolean =>
    node instanceof Unevaluable ||
    isGenerator(node) ||
    (node instanceof Call && node.declaration.userDefined === true);
  if (cell.deterministic && !cell.some(varies)) return cell;
  throw new QueryError(
    "INVALID_INLINE_TABLE.CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE",
    `VALUES takes constants, and ${cell.sql()} is not one.`,
  );
}

function columnType(types: readonly DataType[], column: number, settings: Settings): DataType {
  const distinct = [...new Set(types)];
  const common = widerTypeWithoutStringPromotion(distinct, settings);
  if (common !== undefined) return common;
  throw new QueryError(
    "INVALID_INLINE_TABLE.INCOMPATIBLE_TYPES_IN_INLINE_TABLE",
    `Column ${column + 1} of VALUES mixes ${[...new Set(distinct.map(typeSql))].join(" and ")}.`,
  );
}
