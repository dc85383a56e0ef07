/** What follows GROUP BY. */
import type { ExpressionSyntax, GroupingSyntax } from "../syntax.js";
import { endsItem } from "./lookahead.js";
import type { Parser } from "./parser-state.js";

export function groupingElements(parser: Parser): GroupingSyntax[] {
  const elements = parser.list(
    (): GroupingSyntax =>
      optionalAnalytics(parser) ?? { kind: "expression", expression: parser.expression() },
  );
  const expressions = elements.flatMap((element) =>
    element.kind === "expression" ? [element.expression] : [],
  );
  if (expressions.length < elements.length) return elements;

  const sets = expressions.map((expression) => [expression]);
  if (parser.accept("WITH", "ROLLUP")) return [{ kind: "rollup", sets }];
  if (parser.accept("WITH", "CUBE")) return [{ kind: "cube", sets }];
  if (!parser.accept("GROUPING", "SETS")) return elements;
  return [
    {
      kind: "groupingSets",
      sets: parser.parenthesizedList(() => groupingSet(parser)),
      declared: expressions,
    },
  ];
}

function optionalAnalytics(parser: Parser): GroupingSyntax | undefined {
  const { key, start } = parser.peek();
  if (parser.accept("GROUPING", "SETS")) {
    const sets = parser.parenthesizedList(() =>
      parser.nested(() => optionalAnalytics(parser) ?? groupingSet(parser)),
    );
    return { kind: "groupingSets", sets };
  }
  if ((key !== "ROLLUP" && key !== "CUBE") || parser.peek(1).key !== "(") return undefined;
  parser.next();
  const sets = parser.parenthesizedList(() => groupingSet(parser));
  if (sets.some((set) => set.length === 0)) {
    throw parser.error("INVALID_SQL_SYNTAX.EMPTY_GROUPING_SET", `${key} cannot hold an empty set.`, start);
  }
  return { kind: key === "ROLLUP" ? "rollup" : "cube", sets };
}

function groupingSet(parser: Parser): ExpressionSyntax[] {
  if (parser.accept("(", ")")) return [];
  const isList = parser.at("(") && !parser.at("(", "SELECT") && endsItem(parser, parser.pastGroup());
  return isList ? parser.parenthesizedList(() => parser.expression()) : [parser.expression()];
}
