/** A function's arguments, and the clauses that may follow them. */
import { unsupported } from "../../../runtime/errors.js";
import type { CallSyntax, ExpressionSyntax, Located } from "../syntax.js";
import { startsClause, startsExpression } from "./lookahead.js";
import type { Parser } from "./parser-state.js";
import { sortItems, windowSpecification } from "./windows.js";

/** Functions that also take IGNORE NULLS inside their parentheses. */
const INNER_NULL_TREATMENT = new Set(["first", "last", "any_value"]);

export function functionCall(parser: Parser, parts: readonly string[], start: number): CallSyntax & Located {
  const name = parts.join(".");
  parser.expect("(");
  const hasQuantifier =
    startsExpression(parser, 1) &&
    !(parser.at("ALL") && parser.peek(1).key === "*" && parser.peek(2).key !== ")");
  const distinct = hasQuantifier && parser.acceptAny("DISTINCT", "ALL") === "DISTINCT";
  const { args, namedArgs } = argumentList(parser, name);
  const ignoresInside = INNER_NULL_TREATMENT.has(name.toLowerCase()) && parser.accept("IGNORE", "NULLS");
  parser.expect(")");

  const withinGroup = parser.accept("WITHIN", "GROUP")
    ? parser.parenthesized(() => afterKeywords(parser, ["ORDER", "BY"], () => sortItems(parser)))
    : undefined;
  const filter =
    parser.at("FILTER", "(") && parser.accept("FILTER")
      ? parser.parenthesized(() => afterKeywords(parser, ["WHERE"], () => parser.expression()))
      : undefined;
  const ignoreNulls = ignoresInside || nullTreatment(parser);
  const hasWindow =
    parser.at("OVER") && (parser.peek(1).key === "(" || (parser.atName(1) && !startsClause(parser, 1)));
  const over = hasWindow ? afterKeywords(parser, ["OVER"], () => windowSpecification(parser)) : undefined;
  const origin = parser.originFrom(start);
  return { kind: "call", name, args, namedArgs, distinct, filter, ignoreNulls, withinGroup, over, origin };
}

function afterKeywords<Result>(parser: Parser, keywords: readonly string[], parse: () => Result): Result {
  parser.expect(...keywords);
  return parse();
}

function nullTreatment(parser: Parser): boolean | undefined {
  if (parser.accept("IGNORE", "NULLS")) return true;
  return parser.accept("RESPECT", "NULLS") ? false : undefined;
}

function argumentList(parser: Parser, functionName: string): Pick<CallSyntax, "args" | "namedArgs"> {
  const args: ExpressionSyntax[] = [];
  const namedArgs: { name: string; value: ExpressionSyntax }[] = [];
  if (parser.at(")")) return { args };
  do {
    const start = parser.position;
    if (parser.peek(1).key === "=>") {
      const name = parser.name();
      parser.expect("=>");
      namedArgs.push({ name, value: argument(parser) });
    } else {
      args.push(argument(parser));
      if (namedArgs.length === 0) continue;
      const reason = `In the call of \`${functionName}\`, an argument without a name follows one with a name.`;
      throw parser.error("UNEXPECTED_POSITIONAL_ARGUMENT", reason, start);
    }
  } while (parser.accept(","));
  return { args, namedArgs: namedArgs.length > 0 ? namedArgs : undefined };
}

function argument(parser: Parser): ExpressionSyntax {
  if (parser.at("TABLE", "(")) throw unsupported("A TABLE argument", parser.originOf(parser.peek()));
  return parser.expression();
}
