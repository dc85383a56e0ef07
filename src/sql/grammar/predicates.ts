/** AND, OR, NOT, and the predicates that follow a value: BETWEEN, IN, LIKE and IS. */
import { BOOLEAN } from "../../types/data-type.js";
import type { ExpressionSyntax } from "../syntax.js";
import { endsItem, startsExpression, startsQuery } from "./lookahead.js";
import { call, rowValues, stringLiteral } from "./nodes.js";
import { valueExpression } from "./operators.js";
import type { Parser } from "./parser-state.js";
import { postfixExpression } from "./primaries.js";

const PREDICATE_WORDS = new Set(["BETWEEN", "IN", "LIKE", "ILIKE", "RLIKE", "REGEXP"]);

export function booleanExpression(parser: Parser): ExpressionSyntax {
  // The items of long lists are single tokens, which need not descend through every level of precedence.
  const { kind, key } = parser.peek();
  const isAtom = kind === "number" || kind === "string" || key === "?";
  return isAtom && endsItem(parser, 1) ? postfixExpression(parser) : chain(parser, "or", conjunction);
}

function conjunction(parser: Parser): ExpressionSyntax {
  return chain(parser, "and", negation);
}

function chain(
  parser: Parser,
  kind: "and" | "or",
  operand: (parser: Parser) => ExpressionSyntax,
): ExpressionSyntax {
  const start = parser.position;
  const keyword = kind === "and" ? "AND" : "OR";
  const first = operand(parser);
  if (!parser.at(keyword)) return first;
  const operands = [first];
  while (parser.at(keyword) && startsExpression(parser, 1) && parser.accept(keyword)) {
    operands.push(operand(parser));
  }
  return operands.length === 1 ? operands[0] : { kind, operands, origin: parser.originFrom(start) };
}

function negation(parser: Parser): ExpressionSyntax {
  const { key, start } = parser.peek();
  if (key !== "!" && !(key === "NOT" && startsExpression(parser, 1))) return predicated(parser);
  parser.next();
  return call("not", [parser.nested(() => negation(parser))], parser.originFrom(start));
}

function predicated(parser: Parser): ExpressionSyntax {
  const start = parser.position;
  const operand = valueExpression(parser);
  if (parser.at("IS") && startsExpression(parser, 1)) return isPredicate(parser, operand, start);

  const isNegated = parser.at("NOT") || parser.at("!");
  const wordAt = isNegated ? 1 : 0;
  if (!PREDICATE_WORDS.has(parser.peek(wordAt).key) || !startsExpression(parser, wordAt + 1)) return operand;
  if (parser.accept("!")) {
    throw parser.error("SYNTAX_DISCONTINUED.BANG_EQUALS_NOT", "Write NOT here instead of '!'.", start);
  }
  parser.accept("NOT");
  const word = parser.next().key;
  const isLike = word === "LIKE" || word === "ILIKE";
  if (isLike && ["ANY", "SOME", "ALL"].includes(parser.peek().key) && parser.peek(1).key === "(") {
    return quantifiedLike(parser, word.toLowerCase(), operand, isNegated, start);
  }
  return negatedIf(isNegated, predicate(parser, word, operand, start));
}

function negatedIf(isNegated: boolean, operand: ExpressionSyntax): ExpressionSyntax {
  return isNegated ? { kind: "call", name: "not", args: [operand], origin: operand.origin } : operand;
}

function predicate(parser: Parser, word: string, operand: ExpressionSyntax, start: number): ExpressionSyntax {
  if (word === "IN") return inPredicate(parser, operand, start);
  const args = [operand, valueExpression(parser)];
  if (word === "BETWEEN") {
    parser.expect("AND");
    args.push(valueExpression(parser));
  } else if (
    (word === "LIKE" || word === "ILIKE") &&
    parser.peek(1).kind === "string" &&
    parser.accept("ESCAPE")
  ) {
    args.push(escapeCharacter(parser));
  }
  return call(word === "REGEXP" ? "rlike" : word.toLowerCase(), args, parser.originFrom(start));
}

function escapeCharacter(parser: Parser): ExpressionSyntax {
  const start = parser.position;
  const text = parser.string();
  if (text.length !== 1) {
    throw parser.error("INVALID_ESC", `ESCAPE takes one character, not '${text}'.`, start);
  }
  return stringLiteral(text, parser.originFrom(start));
}

function inPredicate(parser: Parser, operand: ExpressionSyntax, start: number): ExpressionSyntax {
  // `IN ((SELECT ...))` is a list of one scalar subquery.
  const isOneGroup = parser.at("(", "(") && parser.peek(parser.pastGroup(1)).key === ")";
  if (startsQuery(parser, 1) && !isOneGroup) {
    const query = parser.parenthesized(() => parser.query());
    return { kind: "inSubquery", operands: rowValues(operand), query, origin: parser.originFrom(start) };
  }
  const list = parser.parenthesizedList(() => parser.expression());
  return { kind: "in", operand, list, origin: parser.originFrom(start) };
}

function quantifiedLike(
  parser: Parser,
  name: string,
  operand: ExpressionSyntax,
  isNegated: boolean,
  start: number,
): ExpressionSyntax {
  const kind = parser.next().key === "ALL" ? "and" : "or";
  const patterns = parser.parenthesizedList(() => parser.expression());
  const origin = parser.originFrom(start);
  const operands = patterns.map((pattern) => negatedIf(isNegated, call(name, [operand, pattern], origin)));
  return operands.length === 1 ? operands[0] : { kind, operands, tested: operand, origin };
}

function isPredicate(parser: Parser, operand: ExpressionSyntax, start: number): ExpressionSyntax {
  parser.expect("IS");
  const isNegated = parser.accept("NOT");
  const word = parser.expectAny("NULL", "UNKNOWN", "TRUE", "FALSE", "DISTINCT");
  if (word === "DISTINCT") {
    parser.expect("FROM");
    return negatedIf(!isNegated, call("<=>", [operand, valueExpression(parser)], parser.originFrom(start)));
  }
  const origin = parser.originFrom(start);
  if (word === "NULL" || word === "UNKNOWN") {
    return call(isNegated ? "isnotnull" : "isnull", [operand], origin);
  }
  const truth: ExpressionSyntax = { kind: "literal", value: word === "TRUE", type: BOOLEAN, origin };
  return negatedIf(isNegated, call("<=>", [operand, truth], origin));
}
