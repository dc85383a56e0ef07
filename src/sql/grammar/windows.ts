/** Sort orders, windows and their frames. */
import type { FrameBoundSyntax, FrameSyntax, SelectSyntax, SortSyntax, WindowSyntax } from "../syntax.js";
import { simpleName } from "./names.js";
import type { Parser } from "./parser-state.js";

export function sortItems(parser: Parser): SortSyntax[] {
  return parser.list(() => {
    const expression = parser.expression();
    const ascending = parser.acceptAny("ASC", "DESC") !== "DESC";
    const nullsFirst = parser.accept("NULLS") ? parser.expectAny("FIRST", "LAST") === "FIRST" : ascending;
    return { expression, ascending, nullsFirst };
  });
}

export function optionalWindowClause(parser: Parser): SelectSyntax["windows"] {
  if (!parser.accept("WINDOW")) return undefined;
  const names = new Set<string>();
  return parser.list(() => {
    const start = parser.position;
    const name = simpleName(parser);
    if (names.has(name)) {
      const reason = `The window \`${name}\` is defined twice.`;
      throw parser.error("INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION", reason, start);
    }
    names.add(name);
    parser.expect("AS");
    return { name, window: windowSpecification(parser) };
  });
}

export function windowSpecification(parser: Parser): WindowSyntax {
  const reference = (): WindowSyntax => ({ base: simpleName(parser), partitionBy: [], orderBy: [] });
  if (!parser.at("(")) return reference();
  return parser.parenthesized(() => {
    if (parser.atName() && parser.peek(1).key === ")") return reference();
    const isPartitioned = ["PARTITION", "DISTRIBUTE", "CLUSTER"].some((word) => parser.accept(word, "BY"));
    const partitionBy = isPartitioned ? parser.list(() => parser.expression()) : [];
    const orderBy = parser.accept("ORDER", "BY") || parser.accept("SORT", "BY") ? sortItems(parser) : [];
    return { partitionBy, orderBy, frame: optionalFrame(parser) };
  });
}

function optionalFrame(parser: Parser): FrameSyntax | undefined {
  const keyword = parser.acceptAny("ROWS", "RANGE");
  if (keyword === undefined) return undefined;
  const unit = keyword === "ROWS" ? "rows" : "range";
  if (!parser.accept("BETWEEN")) return { unit, lower: frameBound(parser), upper: { kind: "currentRow" } };
  const lower = frameBound(parser);
  parser.expect("AND");
  return { unit, lower, upper: frameBound(parser) };
}

function frameBound(parser: Parser): FrameBoundSyntax {
  if (parser.accept("CURRENT", "ROW")) return { kind: "currentRow" };
  if (parser.accept("UNBOUNDED", "PRECEDING")) return { kind: "unboundedPreceding" };
  if (parser.accept("UNBOUNDED", "FOLLOWING")) return { kind: "unboundedFollowing" };
  const offset = parser.expression();
  return {
    kind: parser.expectAny("PRECEDING", "FOLLOWING") === "PRECEDING" ? "preceding" : "following",
    offset,
  };
}
