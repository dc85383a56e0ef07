/** What operators apply to: literals, names, CASE, parentheses, lambdas, and the suffixes that follow them. */
import { unsupported } from "../../../runtime/errors.js";
import { MAX_NAME_PARTS } from "../../types/text/limits.js";
import { readDataType } from "../../types/text/parse-type.js";
import type { ExpressionSyntax } from "../syntax.js";
import { functionCall } from "./calls.js";
import { optionalKeywordCall } from "./keyword-calls.js";
import { optionalLiteral } from "./literals.js";
import { startsCase, startsExpression, startsQuery } from "./lookahead.js";
import { namedExpression, nameParts, qualifiedName } from "./names.js";
import type { Parser } from "./parser-state.js";

const SUFFIX_STARTS = new Set(["[", ".", "::", "COLLATE", ":"]);

export function postfixExpression(parser: Parser): ExpressionSyntax {
  const start = parser.position;
  let operand = optionalLiteral(parser) ?? primaryExpression(parser);
  while (SUFFIX_STARTS.has(parser.peek().key)) {
    if (parser.accept("[")) {
      const key = parser.valueExpression();
      parser.expect("]");
      operand = { kind: "subscript", operand, key, origin: parser.originFrom(start) };
    } else if (parser.accept(".")) {
      const name = parser.name();
      const origin = parser.originFrom(start);
      operand =
        operand.kind === "name" && operand.parts.length < MAX_NAME_PARTS
          ? { kind: "name", parts: [...operand.parts, name], origin }
          : { kind: "field", operand, name, origin };
    } else if (parser.accept("::")) {
      const type = readDataType(parser, parser.settings);
      operand = { kind: "cast", operand, type, isTry: false, origin: parser.originFrom(start) };
    } else if (parser.at("COLLATE") && parser.atName(1) && startsExpression(parser, 1)) {
      throw unsupported("COLLATE", parser.originOf(parser.peek()));
    } else if (parser.at(":") && (parser.atName(1) || parser.peek(1).key === "[")) {
      throw unsupported("Extraction from a VARIANT with ':'", parser.originOf(parser.peek()));
    } else {
      break;
    }
  }
  return operand;
}

function primaryExpression(parser: Parser): ExpressionSyntax {
  const { key, start } = parser.peek();
  if (key === "(") return parenthesizedExpression(parser);
  if (key === "*") return star(parser, [], start);
  if (key === "?" || key === ":") {
    return { kind: "parameter", key: parser.parameter(), origin: parser.originFrom(start) };
  }
  if (!parser.atName()) throw parser.unexpected("an expression");
  if (key === "CASE" && startsCase(parser)) return caseExpression(parser);
  if (parser.peek(1).key === "->") return lambda(parser, [parser.name()], start);
  return (parser.peek(1).key === "(" ? optionalKeywordCall(parser) : undefined) ?? nameOrCall(parser);
}

function nameOrCall(parser: Parser): ExpressionSyntax {
  const start = parser.position;
  const parts = nameParts(parser);
  while (parser.accept(".")) {
    if (parser.at("*")) return star(parser, parts, start);
    parts.push(...nameParts(parser));
  }
  if (parser.at("(")) return functionCall(parser, parts, start);
  return { kind: "name", parts, origin: parser.originFrom(start) };
}

function star(parser: Parser, qualifier: readonly string[], start: number): ExpressionSyntax {
  parser.expect("*");
  const hasExceptions = parser.at("EXCEPT", "(") && !startsQuery(parser, 2) && parser.accept("EXCEPT");
  const except = hasExceptions ? parser.parenthesizedList(() => qualifiedName(parser)) : undefined;
  return { kind: "star", qualifier, except, origin: parser.originFrom(start) };
}

function parenthesizedExpression(parser: Parser): ExpressionSyntax {
  const start = parser.position;
  if (parser.peek(parser.pastGroup()).key === "->") {
    return lambda(
      parser,
      parser.parenthesizedList(() => parser.name()),
      start,
    );
  }
  if (startsQuery(parser, 1)) {
    const query = parser.parenthesized(() => parser.query());
    return { kind: "scalarSubquery", query, origin: parser.originFrom(start) };
  }
  parser.expect("(");
  const items = parser.list(() => namedExpression(parser));
  if (items.length === 1 && items[0].kind === "alias") throw parser.unexpected("','");
  parser.expect(")");
  if (items.length === 1) return items[0];
  return { kind: "call", name: "struct", args: items, isRow: true, origin: parser.originFrom(start) };
}

function lambda(parser: Parser, parameters: readonly string[], start: number): ExpressionSyntax {
  parser.expect("->");
  return { kind: "lambda", parameters, body: parser.expression(), origin: parser.originFrom(start) };
}

function caseExpression(parser: Parser): ExpressionSyntax {
  const start = parser.position;
  parser.expect("CASE");
  const subject = parser.at("WHEN") ? undefined : parser.expression();
  const branches = [];
  do {
    parser.expect("WHEN");
    const when = parser.expression();
    parser.expect("THEN");
    branches.push({ when, then: parser.expression() });
  } while (parser.at("WHEN"));
  const otherwise = parser.accept("ELSE") ? parser.expression() : undefined;
  parser.expect("END");
  return { kind: "case", subject, branches, otherwise, origin: parser.originFrom(start) };
}
