/** Whole queries: WITH, set operations, ORDER BY and LIMIT. */
import { unsupported } from "../../../runtime/errors.js";
import type { CteSyntax, QuerySyntax, SortSyntax } from "../syntax.js";
import { nameList, qualifiedName, simpleName } from "./names.js";
import { startsQuery } from "./lookahead.js";
import type { Parser } from "./parser-state.js";
import { fromClause, inlineTable } from "./relations.js";
import { select } from "./select.js";
import { optionalWindowClause, sortItems } from "./windows.js";

export function query(parser: Parser): QuerySyntax {
  const underCtes = optionalCtes(parser);
  return underCtes(queryBody(parser));
}

export function queryBody(parser: Parser): QuerySyntax {
  const body = withLimit(parser, withTrailingWindows(parser, withOrder(parser, unionChain(parser))));
  if (parser.at("|>")) throw unsupported("The pipe syntax", parser.originOf(parser.peek()));
  return body;
}

/** Reads a WITH clause, if there is one, and returns what puts a query under it. */
export function optionalCtes(parser: Parser): (body: QuerySyntax) => QuerySyntax {
  const start = parser.position;
  if (!parser.accept("WITH")) return (body) => body;
  if (parser.at("RECURSIVE") && parser.atName(1) && parser.peek(1).key !== "AS") {
    throw unsupported("WITH RECURSIVE", parser.originOf(parser.peek()));
  }
  const names = new Set<string>();
  const definitions = parser.list(() => {
    const definition = cte(parser);
    const key = parser.settings.caseSensitive ? definition.name : definition.name.toLowerCase();
    if (names.has(key)) {
      throw parser.error("DUPLICATED_CTE_NAMES", `WITH defines \`${definition.name}\` twice.`, start);
    }
    names.add(key);
    return definition;
  });
  return (body) => ({ kind: "with", definitions, body, origin: parser.originFrom(start) });
}

function cte(parser: Parser): CteSyntax {
  const start = parser.position;
  const name = simpleName(parser);
  const columns = parser.at("(") && !startsQuery(parser, 1) ? nameList(parser) : undefined;
  parser.accept("AS");
  return {
    name,
    columns,
    query: parser.parenthesized(() => parser.query()),
    origin: parser.originFrom(start),
  };
}

/** UNION and EXCEPT, from left to right. A run of like unions becomes one node. */
function unionChain(parser: Parser): QuerySyntax {
  const start = parser.position;
  let left = intersectChain(parser);
  for (;;) {
    const keyword = parser.acceptAny("UNION", "EXCEPT", "MINUS");
    if (keyword === undefined) return left;
    const all = keepsDuplicates(parser);
    const inputs = [left, intersectChain(parser)];
    while (keyword === "UNION" && parser.at("UNION") && parser.at("UNION", "ALL") === all) {
      parser.next();
      keepsDuplicates(parser);
      inputs.push(intersectChain(parser));
    }
    const operator = keyword === "UNION" ? "union" : "except";
    left = { kind: "setOperation", operator, all, inputs, origin: parser.originFrom(start) };
  }
}

function intersectChain(parser: Parser): QuerySyntax {
  const start = parser.position;
  let left = queryPrimary(parser);
  while (parser.accept("INTERSECT")) {
    const all = keepsDuplicates(parser);
    const inputs = [left, queryPrimary(parser)];
    left = { kind: "setOperation", operator: "intersect", all, inputs, origin: parser.originFrom(start) };
  }
  return left;
}

function keepsDuplicates(parser: Parser): boolean {
  return parser.acceptAny("ALL", "DISTINCT") === "ALL";
}

function queryPrimary(parser: Parser): QuerySyntax {
  const { key, start } = parser.peek();
  switch (key) {
    case "SELECT":
      return select(parser);
    case "(":
      return parser.parenthesized(() => parser.query());
    case "VALUES":
      return inlineTable(parser);
    case "TABLE":
      parser.next();
      return parser.table(qualifiedName(parser), start);
    case "FROM": {
      const from = fromClause(parser);
      if (parser.at("INSERT")) throw unsupported("FROM before INSERT", parser.originOf(parser.peek()));
      return parser.at("SELECT") ? select(parser, from) : from;
    }
    default:
      throw parser.unexpected("a query");
  }
}

/** There is one partition, so SORT BY and CLUSTER BY sort everything and DISTRIBUTE BY moves nothing. */
function withOrder(parser: Parser, input: QuerySyntax): QuerySyntax {
  const start = parser.position;
  const orderBy = parser.accept("ORDER", "BY") ? sortItems(parser) : undefined;
  const clusterBy = parser.accept("CLUSTER", "BY") ? ascendingKeys(parser) : undefined;
  const distributeBy = parser.accept("DISTRIBUTE", "BY") ? ascendingKeys(parser) : undefined;
  const sortBy = parser.accept("SORT", "BY") ? sortItems(parser) : undefined;
  if ([orderBy, clusterBy, distributeBy ?? sortBy].filter((clause) => clause !== undefined).length > 1) {
    const reason = "A query takes one of ORDER BY, CLUSTER BY, and DISTRIBUTE BY with SORT BY.";
    throw parser.error("UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES", reason, start);
  }
  const order = orderBy ?? clusterBy ?? sortBy;
  return order === undefined ? input : { kind: "sort", input, order, origin: parser.originFrom(start) };
}

function ascendingKeys(parser: Parser): SortSyntax[] {
  return parser.list(() => ({ expression: parser.expression(), ascending: true, nullsFirst: true }));
}

/** A WINDOW clause may also follow ORDER BY. */
function withTrailingWindows(parser: Parser, input: QuerySyntax): QuerySyntax {
  const start = parser.position;
  const windows = optionalWindowClause(parser);
  if (windows === undefined) return input;
  const inner = input.kind === "sort" ? input.input : input;
  if (inner.kind !== "select") {
    throw unsupported("WINDOW after anything but a SELECT", parser.originFrom(start));
  }
  const extended = { ...inner, windows: [...(inner.windows ?? []), ...windows] };
  return input.kind === "sort" ? { ...input, input: extended } : extended;
}

function withLimit(parser: Parser, input: QuerySyntax): QuerySyntax {
  const start = parser.position;
  const limit = parser.accept("LIMIT") && !parser.accept("ALL") ? parser.expression() : undefined;
  const offset = parser.accept("OFFSET") ? parser.expression() : undefined;
  if (limit === undefined && offset === undefined) return input;
  return { kind: "limit", input, limit, offset, origin: parser.originFrom(start) };
}
