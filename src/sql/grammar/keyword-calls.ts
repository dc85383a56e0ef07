/** Calls with a syntax of their own, such as `CAST(a AS INT)` and `TRIM(LEADING 'x' FROM a)`. */
import type { DataType } from "../../types/data-type.js";
import { readDataType } from "../../types/text/parse-type.js";
import type { ExpressionSyntax } from "../syntax.js";
import { keysAtLevel, startsQuery } from "./lookahead.js";
import { namedExpression } from "./names.js";
import { call, stringLiteral } from "./nodes.js";
import type { Parser } from "./parser-state.js";

const DATETIME_UNITS =
  "YEAR QUARTER MONTH WEEK DAY DAYOFYEAR HOUR MINUTE SECOND MILLISECOND MICROSECOND".split(" ");
const TRIM_FUNCTIONS = { BOTH: "trim", LEADING: "ltrim", TRAILING: "rtrim" };

/** At a word and its parenthesis. Takes nothing if what follows is an ordinary call. */
export function optionalKeywordCall(parser: Parser): ExpressionSyntax | undefined {
  const { key, start } = parser.peek();
  const inside = <Result>(parse: (parser: Parser) => Result): Result => {
    parser.next();
    return parser.parenthesized(() => parse(parser));
  };
  const callIf = (
    applies: boolean,
    name: string,
    parse: typeof structFields,
  ): ExpressionSyntax | undefined =>
    applies ? call(name, inside(parse), parser.originFrom(start)) : undefined;

  switch (key) {
    case "CAST":
    case "TRY_CAST":
      if (!hasSeparator(parser, "AS")) return undefined;
      return {
        kind: "cast",
        ...inside(castParts),
        isTry: key === "TRY_CAST",
        origin: parser.originFrom(start),
      };
    case "EXISTS":
      if (!startsQuery(parser, 2)) return undefined;
      return { kind: "exists", query: inside(() => parser.query()), origin: parser.originFrom(start) };
    case "STRUCT":
      return callIf(true, "struct", structFields);
    case "EXTRACT":
      return callIf(parser.peek(3).key === "FROM", "extract", extractArguments);
    case "POSITION":
      return callIf(hasSeparator(parser, "IN"), "locate", separatedBy("IN"));
    case "SUBSTR":
    case "SUBSTRING":
      return callIf(hasSeparator(parser, "FROM", "FOR"), "substring", substringArguments);
    case "OVERLAY":
      return callIf(hasSeparator(parser, "PLACING"), "overlay", separatedBy("PLACING", "FROM", "FOR"));
    case "TRIM": {
      const side = Object.entries(TRIM_FUNCTIONS).find(([word]) => word === parser.peek(2).key);
      return callIf(hasSeparator(parser, "FROM"), side?.[1] ?? "trim", trimArguments);
    }
    case "TIMESTAMPADD":
    case "DATEADD":
    case "DATE_ADD":
      return callIf(takesUnit(parser), "timestampadd", unitArguments);
    case "TIMESTAMPDIFF":
    case "DATEDIFF":
    case "DATE_DIFF":
    case "TIMEDIFF":
      return callIf(takesUnit(parser), "timestampdiff", unitArguments);
    default:
      return undefined;
  }
}

/** The keys directly between the call's parentheses. */
function keysInside(parser: Parser): string[] {
  return [...keysAtLevel(parser, 2)];
}

function hasSeparator(parser: Parser, ...words: string[]): boolean {
  return keysInside(parser).some((key) => words.includes(key));
}

/** `date_add` and its like are also plain functions, and the two that start with TIMESTAMP are not. */
function takesUnit(parser: Parser): boolean {
  if (hasUnitArgument(parser)) return true;
  const { key, text, start } = parser.peek();
  if (!key.startsWith("TIMESTAMP")) return false;
  const reason = `\`${text}\` exists only with three arguments, of which the first is one of ${DATETIME_UNITS.join(", ")}.`;
  throw parser.error("UNRESOLVED_ROUTINE", reason, start);
}

function hasUnitArgument(parser: Parser): boolean {
  const startsWithUnit = DATETIME_UNITS.includes(parser.peek(2).key) || parser.peek(2).kind === "string";
  return (
    startsWithUnit &&
    parser.peek(3).key === "," &&
    keysInside(parser).filter((key) => key === ",").length === 2
  );
}

function castParts(parser: Parser): { operand: ExpressionSyntax; type: DataType } {
  const operand = parser.expression();
  parser.expect("AS");
  return { operand, type: readDataType(parser, parser.settings) };
}

function structFields(parser: Parser): ExpressionSyntax[] {
  return parser.at(")") ? [] : parser.list(() => namedExpression(parser));
}

/** Values between these keywords, of which only a final FOR may be left out. */
function separatedBy(...words: string[]): (parser: Parser) => ExpressionSyntax[] {
  return (parser) => {
    const args = [parser.valueExpression()];
    for (const word of words) {
      if (word === "FOR" && !parser.at(word)) break;
      parser.expect(word);
      args.push(parser.valueExpression());
    }
    return args;
  };
}

function substringArguments(parser: Parser): ExpressionSyntax[] {
  const text = parser.valueExpression();
  parser.expectAny("FROM", ",");
  const position = parser.valueExpression();
  return parser.acceptAny("FOR", ",") ? [text, position, parser.valueExpression()] : [text, position];
}

function trimArguments(parser: Parser): ExpressionSyntax[] {
  parser.acceptAny(...Object.keys(TRIM_FUNCTIONS));
  return parser.accept("FROM") ? [parser.valueExpression()] : separatedBy("FROM")(parser);
}

function extractArguments(parser: Parser): ExpressionSyntax[] {
  const start = parser.position;
  const field = stringLiteral(parser.name(), parser.originFrom(start));
  parser.expect("FROM");
  return [field, parser.valueExpression()];
}

function unitArguments(parser: Parser): ExpressionSyntax[] {
  const { key, text, start } = parser.next();
  if (!DATETIME_UNITS.includes(key)) {
    const reason = `The unit must be one of ${DATETIME_UNITS.join(", ")}, without quotes; found ${text}.`;
    throw parser.error("INVALID_PARAMETER_VALUE.DATETIME_UNIT", reason, start);
  }
  const unit = stringLiteral(text, parser.originFrom(start));
  parser.expect(",");
  return [unit, ...parser.list(() => parser.valueExpression())];
}
