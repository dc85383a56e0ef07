/** The PIVOT and UNPIVOT clauses. */
import type { ExpressionSyntax, QuerySyntax, UnpivotSyntax } from "../syntax.js";
import { atTableAlias, columnReference, namedExpression, nameList, simpleName } from "./names.js";
import type { Parser } from "./parser-state.js";

export function pivot(parser: Parser, input: QuerySyntax): QuerySyntax {
  const start = parser.position;
  parser.expect("PIVOT", "(");
  const aggregates = parser.list(() => namedExpression(parser));
  parser.expect("FOR");
  const columns = parser.at("(") ? columnList(parser) : [columnReference(parser)];
  parser.expect("IN");
  const values = parser.parenthesizedList(() => namedExpression(parser));
  parser.expect(")");
  return { kind: "pivot", input, aggregates, columns, values, origin: parser.originFrom(start) };
}

export function unpivot(parser: Parser, input: QuerySyntax): QuerySyntax {
  const start = parser.position;
  parser.expect("UNPIVOT");
  const includeNulls = parser.accept("INCLUDE", "NULLS");
  if (!includeNulls) parser.accept("EXCLUDE", "NULLS");
  parser.expect("(");
  const hasSets = parser.at("(");
  const valueNames = hasSets ? nameList(parser) : [simpleName(parser)];
  parser.expect("FOR");
  const nameColumn = simpleName(parser);
  parser.expect("IN");
  const groups = parser.parenthesizedList(() => unpivotGroup(parser, hasSets));
  parser.expect(")");

  const origin = parser.originFrom(start);
  const result: QuerySyntax = {
    kind: "unpivot",
    input,
    includeNulls,
    valueNames,
    nameColumn,
    groups,
    origin,
  };
  if (!parser.accept("AS") && !atTableAlias(parser)) return result;
  return { kind: "aliased", input: result, name: simpleName(parser), origin };
}

function unpivotGroup(parser: Parser, isSet: boolean): UnpivotSyntax["groups"][number] {
  const columns = isSet ? columnList(parser) : [columnReference(parser)];
  return { columns, label: parser.accept("AS") || parser.atName() ? simpleName(parser) : undefined };
}

function columnList(parser: Parser): ExpressionSyntax[] {
  return parser.parenthesizedList(() => columnReference(parser));
}
