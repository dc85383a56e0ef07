/** Arithmetic, bitwise and comparison operators, by precedence climbing. */
import type { ExpressionSyntax } from "../syntax.js";
import { startsExpression } from "./lookahead.js";
import { call } from "./nodes.js";
import type { Parser } from "./parser-state.js";
import { postfixExpression } from "./primaries.js";

/** From the loosest to the tightest: each symbol, and the function that it calls. */
const LEVELS: readonly Readonly<Record<string, string>>[] = [
  {
    "=": "=",
    "==": "=",
    "<>": "=",
    "!=": "=",
    "<=>": "<=>",
    "<": "<",
    "<=": "<=",
    "!>": "<=",
    ">": ">",
    ">=": ">=",
    "!<": ">=",
  },
  { "|": "|" },
  { "^": "^" },
  { "&": "&" },
  { "<<": "<<", ">>": ">>", ">>>": ">>>" },
  { "+": "+", "-": "-", "||": "concat" },
  { "*": "*", "/": "/", "%": "%", DIV: "div" },
];

const BINARY_OPERATORS = new Map(
  LEVELS.flatMap((operators, level) =>
    Object.entries(operators).map(([symbol, name]) => [symbol, { name, level }] as const),
  ),
);

const UNARY_OPERATORS = new Map([
  ["-", "unary-"],
  ["+", "positive"],
  ["~", "~"],
]);

export function valueExpression(parser: Parser, minimumLevel = 0): ExpressionSyntax {
  const start = parser.position;
  let left = unaryExpression(parser);
  for (;;) {
    const symbol = nextSymbol(parser);
    const operator = BINARY_OPERATORS.get(symbol);
    if (operator === undefined || operator.level < minimumLevel) return left;
    if (symbol === "DIV" && !startsExpression(parser, 1)) return left;
    if (symbol.startsWith(">>")) parser.expect(...symbol);
    else parser.next();

    const right = valueExpression(parser, operator.level + 1);
    const origin = parser.originFrom(start);
    left = call(operator.name, [left, right], origin);
    if (symbol === "<>" || symbol === "!=") left = call("not", [left], origin);
  }
}

/** Joins the adjacent `>` tokens of a shift. */
function nextSymbol(parser: Parser): string {
  const { key, start } = parser.peek();
  if (key !== ">" || parser.peek(1).key !== ">") return key;
  return [">>>", ">>"].find((shift) => parser.text.startsWith(shift, start)) ?? key;
}

function unaryExpression(parser: Parser): ExpressionSyntax {
  const { key, start } = parser.peek();
  const name = UNARY_OPERATORS.get(key);
  const isNegativeNumber = key === "-" && parser.peek(1).kind === "number";
  if (name === undefined || isNegativeNumber) return postfixExpression(parser);
  parser.next();
  return call(name, [parser.nested(() => unaryExpression(parser))], parser.originFrom(start));
}
