/** One SELECT, from its hints to its WINDOW clause. */
import { unsupported } from "../../../runtime/errors.js";
import type { ExpressionSyntax, QuerySyntax, SelectSyntax } from "../syntax.js";
import { groupingElements } from "./grouping.js";
import { startsExpression } from "./lookahead.js";
import { namedExpression } from "./names.js";
import type { Parser } from "./parser-state.js";
import { fromClause, withLateralViews } from "./relations.js";
import { optionalWindowClause } from "./windows.js";

/** `leadingFrom` is the FROM clause, where it was written first. */
export function select(parser: Parser, leadingFrom?: QuerySyntax): QuerySyntax {
  const start = parser.position;
  parser.expect("SELECT");
  if (parser.at("TRANSFORM", "(") && ["USING", "ROW"].includes(parser.peek(parser.pastGroup(1)).key)) {
    throw unsupported("TRANSFORM with a script", parser.originOf(parser.peek()));
  }
  const hints = selectHints(parser);
  const distinct = startsExpression(parser, 1) && parser.acceptAny("DISTINCT", "ALL") === "DISTINCT";
  const items = [namedExpression(parser)];
  while (parser.accept(",")) items.push(laterItem(parser));
  const source = leadingFrom ?? (parser.at("FROM") ? fromClause(parser) : undefined);
  const from =
    source !== undefined || parser.at("LATERAL") ? withLateralViews(parser, source ?? ONE_ROW) : undefined;
  const where = parser.accept("WHERE") ? parser.expression() : undefined;
  const groupBy = parser.accept("GROUP", "BY") ? groupingElements(parser) : undefined;
  const having = parser.accept("HAVING") ? parser.expression() : undefined;
  const windows = optionalWindowClause(parser);
  const origin = parser.originFrom(start);
  return { kind: "select", hints, distinct, items, from, where, groupBy, having, windows, origin };
}

const ONE_ROW: QuerySyntax = { kind: "values", rows: [[]] };

function laterItem(parser: Parser): ExpressionSyntax {
  const item = namedExpression(parser);
  const { origin } = item;
  // `SELECT a, FROM t` reads as a column `FROM` with the alias `t`.
  const isStrayFrom =
    item.kind === "alias" && origin !== undefined && /^from\s+(?!as\s)/i.test(parser.textFrom(origin.start));
  if (isStrayFrom && item.operand.kind === "name" && !parser.at(",") && !parser.at("FROM")) {
    throw parser.error("TRAILING_COMMA_IN_SELECT", "Expected a column before FROM.", origin.start);
  }
  return item;
}

function selectHints(parser: Parser): SelectSyntax["hints"] {
  const hints = [];
  while (parser.accept("/*+")) {
    do {
      const name = parser.name();
      hints.push({
        name,
        args: parser.at("(") ? parser.parenthesizedList(() => parser.valueExpression()) : [],
      });
      parser.accept(",");
    } while (!parser.accept("*/"));
  }
  return hints;
}
