/** The FROM clause: tables, subqueries, joins, samples and lateral views. */
import { unsupported } from "../../../runtime/errors.js";
import type { JoinTypeSyntax, QuerySyntax } from "../syntax.js";
import { functionCall } from "./calls.js";
import { keysAtLevel, startsClause, startsExpression, startsQuery } from "./lookahead.js";
import { nameList, qualifiedName, withTableAlias } from "./names.js";
import { rowValues } from "./nodes.js";
import type { Parser } from "./parser-state.js";
import { pivot, unpivot } from "./pivots.js";

/** What Spark calls a subquery that has no alias. It hides the names of the tables inside. */
const UNNAMED_SUBQUERY = "__auto_generated_subquery_name";

const JOIN_STARTS = new Set(["JOIN", "NATURAL", "INNER", "CROSS", "LEFT", "RIGHT", "FULL", "SEMI", "ANTI"]);
const LATERAL_JOIN_TYPES: readonly JoinTypeSyntax[] = ["inner", "cross", "left"];
const NATURAL_JOIN_TYPES: readonly JoinTypeSyntax[] = ["inner", "left", "right", "full"];

/** A comma binds as tightly as JOIN: in `a, b JOIN c ON ...` the condition sees all three. */
export function fromClause(parser: Parser): QuerySyntax {
  parser.expect("FROM");
  const start = parser.position;
  let left = withExtensions(parser, fromItem(parser));
  while (parser.accept(",")) {
    const right = fromItem(parser);
    left = withExtensions(parser, {
      kind: "join",
      type: "inner",
      left,
      right,
      origin: parser.originFrom(start),
    });
  }
  return withLateralViews(parser, left);
}

export function withLateralViews(parser: Parser, from: QuerySyntax): QuerySyntax {
  let input = from;
  while (parser.accept("LATERAL", "VIEW")) {
    const outer = parser.peek(1).key !== "(" && parser.accept("OUTER");
    const start = parser.position;
    const call = functionCall(parser, qualifiedName(parser), start);
    const name = parser.name();
    const hasColumns =
      parser.accept("AS") || (parser.atName() && !startsClause(parser) && !parser.at("SELECT"));
    const columns = hasColumns ? parser.list(() => parser.name()) : [];
    input = { kind: "lateralView", input, call, outer, name, columns, origin: parser.originFrom(start) };
  }
  return input;
}

export function inlineTable(parser: Parser): QuerySyntax {
  const start = parser.position;
  parser.expect("VALUES");
  const rows = parser.list(() => rowValues(parser.expression()));
  return withTableAlias(parser, { kind: "values", rows, origin: parser.originFrom(start) });
}

function withExtensions(parser: Parser, first: QuerySyntax): QuerySyntax {
  let relation = first;
  for (;;) {
    if (JOIN_STARTS.has(parser.peek().key)) relation = join(parser, relation);
    else if (parser.at("PIVOT")) relation = pivot(parser, relation);
    else if (parser.at("UNPIVOT")) relation = unpivot(parser, relation);
    else return relation;
  }
}

function join(parser: Parser, left: QuerySyntax): QuerySyntax {
  const start = parser.position;
  const isNatural = parser.accept("NATURAL");
  const type = joinType(parser);
  parser.expect("JOIN");
  const right = fromItem(parser);
  const on = !isNatural && parser.accept("ON") ? parser.expression() : undefined;
  const columns = !isNatural && on === undefined && parser.accept("USING") ? nameList(parser) : undefined;

  const incompatible = (reason: string): Error => parser.error("INCOMPATIBLE_JOIN_TYPES", reason, start);
  if (isNatural && !NATURAL_JOIN_TYPES.includes(type)) {
    throw incompatible(`A ${type} join cannot be NATURAL.`);
  }
  if (right.kind === "lateral") {
    if (isNatural) throw incompatible("A LATERAL join cannot be NATURAL.");
    if (columns !== undefined) {
      throw parser.error(
        "UNSUPPORTED_FEATURE.LATERAL_JOIN_USING",
        "A LATERAL join cannot have USING.",
        start,
      );
    }
    if (!LATERAL_JOIN_TYPES.includes(type)) {
      throw parser.error("INVALID_LATERAL_JOIN_TYPE", `A ${type} join cannot be LATERAL.`, start);
    }
  }
  const using = isNatural ? "natural" : columns;
  return { kind: "join", type, left, right, on, using, origin: parser.originFrom(start) };
}

function joinType(parser: Parser): JoinTypeSyntax {
  const side = parser.acceptAny("LEFT", "RIGHT", "FULL");
  if (side !== undefined && parser.accept("OUTER")) return side.toLowerCase() as JoinTypeSyntax;
  const filter = side === undefined || side === "LEFT" ? parser.acceptAny("SEMI", "ANTI") : undefined;
  return (filter ?? side ?? parser.acceptAny("INNER", "CROSS") ?? "inner").toLowerCase() as JoinTypeSyntax;
}

function fromItem(parser: Parser): QuerySyntax {
  const start = parser.position;
  if (!parser.accept("LATERAL")) return relationPrimary(parser);
  const isSubquery = parser.at("(") && startsQuery(parser, 1);
  const input = relationPrimary(parser);
  if (!isSubquery && (input.kind === "aliased" ? input.input : input).kind !== "tableFunction") {
    const reason = "LATERAL must be followed by a subquery or a table function.";
    throw parser.error("INVALID_SQL_SYNTAX.LATERAL_WITHOUT_SUBQUERY_OR_TABLE_VALUED_FUNC", reason, start);
  }
  return { kind: "lateral", input, origin: parser.originFrom(start) };
}

function relationPrimary(parser: Parser): QuerySyntax {
  const start = parser.position;
  if (parser.at("(") && startsQuery(parser, 1) && !isJoinOfValues(parser)) {
    const query = parser.parenthesized(() => parser.query());
    return withTableAlias(parser, withSample(parser, query), UNNAMED_SUBQUERY);
  }
  if (parser.at("(")) {
    const joined = parser.parenthesized(() => parser.nested(() => withExtensions(parser, fromItem(parser))));
    return withTableAlias(parser, withSample(parser, joined));
  }
  if (parser.at("VALUES") && startsExpression(parser, 1) && !startsClause(parser, 1)) {
    return inlineTable(parser);
  }

  const name = qualifiedName(parser);
  if (parser.at("(")) {
    const call = functionCall(parser, name, start);
    return withTableAlias(parser, { kind: "tableFunction", call, origin: call.origin });
  }
  const table = parser.table(name, start);
  if ([1, 2].some((ahead) => parser.peek(ahead).key === "AS" && parser.peek(ahead + 1).key === "OF")) {
    throw unsupported("Time travel", table.origin);
  }
  return withTableAlias(parser, withSample(parser, table));
}

/** `(VALUES 1 a JOIN b)` starts like a query, but is a relation. */
function isJoinOfValues(parser: Parser): boolean {
  if (!parser.at("(", "VALUES")) return false;
  return [...keysAtLevel(parser, 1)].find((key) => key === "JOIN" || key === "FROM") === "JOIN";
}

function withSample(parser: Parser, input: QuerySyntax): QuerySyntax {
  const start = parser.position;
  if (!parser.accept("TABLESAMPLE", "(")) return input;
  const isRowCount = parser.peek(parser.pastGroup(-1) - 2).key === "ROWS";
  const limit = isRowCount ? parser.expression() : undefined;
  if (isRowCount) parser.expect("ROWS");
  const fraction = isRowCount ? 1 : sampleFraction(parser, start);
  parser.expect(")");
  const seed = parser.accept("REPEATABLE") ? BigInt(parser.parenthesized(() => parser.integer())) : undefined;
  const origin = parser.originFrom(start);
  return isRowCount
    ? { kind: "limit", input, limit, origin }
    : { kind: "sample", input, fraction, seed, origin };
}

function sampleFraction(parser: Parser, start: number): number {
  let fraction: number;
  if (parser.accept("BUCKET")) {
    const buckets = parser.integer();
    parser.expect("OUT", "OF");
    fraction = buckets / parser.integer();
    if (parser.at("ON")) throw unsupported("TABLESAMPLE with ON", parser.originFrom(start));
  } else {
    const sign = parser.accept("-") ? -1 : 1;
    if (parser.peek().kind !== "number") throw parser.unexpected("a percentage, or a number of rows");
    fraction = (sign * Number(parser.next().text)) / 100;
    parser.expect("PERCENT");
  }
  if (fraction >= 0 && fraction <= 1) return fraction;
  throw parser.error(
    "INVALID_FRACTION_OF_SAMPLE",
    `A sample's share must lie from 0 to 1, not ${fraction}.`,
    start,
  );
}
