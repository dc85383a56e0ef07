/** Qualified names, the IDENTIFIER clause, and aliases. */
import { locate } from "../../../runtime/errors.js";
import { MAX_NAME_PARTS, tooLarge } from "../../types/text/limits.js";
import { TokenStream } from "../../types/text/token-stream.js";
import type { ExpressionSyntax, QuerySyntax } from "../syntax.js";
import { startsClause } from "./lookahead.js";
import type { Parser } from "./parser-state.js";

/** The only words that a table's alias cannot be. */
const JOIN_WORDS = new Set(
  "ANTI CROSS EXCEPT FULL INNER INTERSECT JOIN LATERAL LEFT MINUS NATURAL ON RIGHT SEMI UNION USING".split(
    " ",
  ),
);

/** One part of a name; or several, where IDENTIFIER('a.b') spells them. */
export function nameParts(parser: Parser): string[] {
  return parser.at("IDENTIFIER", "(") ? identifierClause(parser) : [parser.name()];
}

/** A name where a minus sign cannot be meant as subtraction. */
export function simpleName(parser: Parser): string {
  const start = parser.position;
  const parts = nameParts(parser);
  rejectHyphen(parser, start);
  if (parts.length === 1) return parts[0];
  throw parser.error(
    "IDENTIFIER_TOO_MANY_NAME_PARTS",
    `${parts.join(".")} must be a name of one part.`,
    start,
  );
}

export function qualifiedName(parser: Parser): string[] {
  const start = parser.position;
  const parts = nameParts(parser);
  while (parser.accept(".")) parts.push(...nameParts(parser));
  rejectHyphen(parser, start);
  return parts;
}

export function nameList(parser: Parser): string[] {
  return parser.parenthesizedList(() => simpleName(parser));
}

export function columnReference(parser: Parser): ExpressionSyntax {
  const start = parser.position;
  return { kind: "name", parts: qualifiedName(parser), origin: parser.originFrom(start) };
}

function rejectHyphen(parser: Parser, start: number): void {
  if (!parser.at("-") || !parser.atName(1)) return;
  while (parser.atName(1) && parser.accept("-")) parser.next();
  const reason = `The name ${parser.textFrom(start)} needs backquotes around it.`;
  throw parser.error("INVALID_IDENTIFIER", reason, start);
}

function identifierClause(parser: Parser): string[] {
  const start = parser.position;
  parser.next();
  const argument = parser.parenthesized(() => parser.expression());
  const text = parser.constantValue(argument);
  if (typeof text !== "string") {
    const errorClass = `NOT_A_CONSTANT_STRING.${text === null ? "NULL" : "WRONG_TYPE"}`;
    throw parser.error(errorClass, "IDENTIFIER needs a string.", start);
  }
  try {
    const tokens = new TokenStream(text);
    const parts = [tokens.name()];
    while (tokens.accept(".")) parts.push(tokens.name());
    if (parts.length > MAX_NAME_PARTS) throw tooLarge(MAX_NAME_PARTS, "parts in one name");
    tokens.expectEnd();
    return parts;
  } catch (error) {
    throw locate(error, parser.originFrom(start));
  }
}

/** An expression with the alias that may follow it. */
export function namedExpression(parser: Parser): ExpressionSyntax {
  const start = parser.position;
  const operand = parser.expression();
  const names = columnAliases(parser);
  return names === undefined ? operand : { kind: "alias", operand, names, origin: parser.originFrom(start) };
}

function columnAliases(parser: Parser): string[] | undefined {
  if (parser.accept("AS")) return parser.at("(") ? nameList(parser) : [simpleName(parser)];
  if (parser.at("(") && parser.atName(1) && [",", ")"].includes(parser.peek(2).key)) return nameList(parser);
  const startsPivotColumns = parser.at("FOR") && (parser.atName(1) || parser.peek(1).key === "(");
  const isAlias =
    parser.atName() && !startsClause(parser) && !(startsPivotColumns && !startsClause(parser, 1));
  return isAlias ? [simpleName(parser)] : undefined;
}

export function atTableAlias(parser: Parser): boolean {
  if (!parser.atName() || JOIN_WORDS.has(parser.peek().key) || startsClause(parser)) return false;
  switch (parser.peek().key) {
    case "PIVOT":
    case "TABLESAMPLE":
      return parser.peek(1).key !== "(";
    case "UNPIVOT":
      return !["(", "INCLUDE", "EXCLUDE"].includes(parser.peek(1).key);
    case "SELECT":
    case "INSERT":
      return false;
    default:
      return true;
  }
}

/** Applies `[AS] name [(columns)]` if it follows, or else the default name if there is one. */
export function withTableAlias(parser: Parser, input: QuerySyntax, defaultName?: string): QuerySyntax {
  const start = parser.position;
  if (!parser.accept("AS") && !atTableAlias(parser)) {
    return defaultName === undefined
      ? input
      : { kind: "aliased", input, name: defaultName, origin: input.origin };
  }
  if (JOIN_WORDS.has(parser.peek().key)) throw parser.unexpected("an alias");
  const name = simpleName(parser);
  const columns = parser.at("(") ? nameList(parser) : undefined;
  return { kind: "aliased", input, name, columns, origin: parser.originFrom(start) };
}
