/** Constants: numbers, strings, typed literals and intervals. */
import { locate, QueryError, unsupported } from "../../../runtime/errors.js";
import { multiUnitInterval, typedLiteral, unitToUnitInterval } from "../../functions/datetime/literals.js";
import { BINARY, BOOLEAN, NULL, STRING } from "../../types/data-type.js";
import type { ExpressionSyntax } from "../syntax.js";
import { type Constant, numericConstant } from "./numbers.js";
import type { Parser } from "./parser-state.js";

const KEYWORD_CONSTANTS = new Map<string, Constant>([
  ["NULL", { value: null, type: NULL }],
  ["TRUE", { value: true, type: BOOLEAN }],
  ["FALSE", { value: false, type: BOOLEAN }],
]);

const DATETIME_KEYWORDS = ["date", "timestamp", "timestamp_ntz", "timestamp_ltz", "interval"] as const;
const INTERVAL_UNIT = /^(YEAR|MONTH|WEEK|DAY|HOUR|MINUTE|(?:MILLI|MICRO|NANO)?SECOND)S?$/;
const RANGE_UNITS = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"];

/** The literal that comes next, if one does. A minus sign belongs to the number after it. */
export function optionalLiteral(parser: Parser): ExpressionSyntax | undefined {
  const start = parser.position;
  try {
    const constant = optionalConstant(parser);
    if (constant === undefined) return undefined;
    return { kind: "literal", value: constant.value, type: constant.type, origin: parser.originFrom(start) };
  } catch (error) {
    throw locate(error, parser.originFrom(start));
  }
}

function optionalConstant(parser: Parser): Constant | undefined {
  const token = parser.peek();
  const following = parser.peek(1);
  if (token.kind === "number") return numericConstant(parser.next().text);
  if (token.kind === "string") return { value: parser.string(), type: STRING };
  if (following.kind === "number" && parser.accept("-")) return numericConstant(`-${parser.next().text}`);
  if (!parser.atName()) return undefined;

  if (KEYWORD_CONSTANTS.has(token.key) && following.key !== "(") {
    return KEYWORD_CONSTANTS.get(parser.next().key);
  }
  if (token.key === "INTERVAL" && atIntervalPart(parser, 1)) return interval(parser);
  if (following.kind === "string" && token.key !== "CASE") {
    return typedConstant(parser, parser.name().toLowerCase(), parser.string());
  }
  return undefined;
}

function typedConstant(parser: Parser, keyword: string, text: string): Constant {
  const datetimeKeyword = DATETIME_KEYWORDS.find((each) => each === keyword);
  if (datetimeKeyword !== undefined) return typedLiteral(datetimeKeyword, text, parser.settings);
  if (keyword === "x") return { value: hexBytes(text), type: BINARY };
  if (keyword === "time") throw unsupported("The type TIME");
  const known = [...DATETIME_KEYWORDS, "x"].join(", ").toUpperCase();
  const reason = `${keyword.toUpperCase()} cannot stand before a string; these can: ${known}.`;
  throw new QueryError("UNSUPPORTED_TYPED_LITERAL", reason);
}

function hexBytes(text: string): Uint8Array {
  if (/[^\da-f]/i.test(text)) throw new QueryError("INVALID_TYPED_LITERAL", `'${text}' is not hexadecimal.`);
  const digits = text.length % 2 === 0 ? text : `0${text}`;
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/** Whether a value and its unit, such as `-2 DAYS`, start here. */
function atIntervalPart(parser: Parser, ahead = 0): boolean {
  const { key } = parser.peek(ahead);
  const valueAt = key === "+" || key === "-" ? ahead + 1 : ahead;
  const { kind, text } = parser.peek(valueAt);
  const isValue = kind === "string" || (kind === "number" && /^[\d.]+$/.test(text));
  return isValue && INTERVAL_UNIT.test(parser.peek(valueAt + 1).key);
}

interface IntervalPart {
  readonly isNegative: boolean;
  readonly isString: boolean;
  readonly text: string;
  readonly unit: string;
  readonly lastUnit: string | undefined;
}

function interval(parser: Parser): Constant {
  parser.expect("INTERVAL");
  const parts: IntervalPart[] = [];
  while (atIntervalPart(parser)) parts.push(intervalPart(parser));
  if (parts.every(({ lastUnit }) => lastUnit === undefined)) {
    return multiUnitInterval(
      parts.map((part) => ({ value: signedAmount(part), unit: part.unit })),
      false,
    );
  }
  const [{ text, unit, lastUnit, isNegative, isString }] = parts;
  if (parts.length > 1 || lastUnit === undefined) {
    throw new QueryError("PARSE_SYNTAX_ERROR", "An interval with TO cannot have further parts.");
  }
  if (!isString) {
    throw new QueryError("PARSE_SYNTAX_ERROR", `An interval with TO needs quotes around ${text}.`);
  }
  return unitToUnitInterval(text, unit, lastUnit, isNegative);
}

function intervalPart(parser: Parser): IntervalPart {
  const isNegative = parser.acceptAny("+", "-") === "-";
  const isString = parser.peek().kind === "string";
  const text = isString ? parser.string() : parser.next().text;
  const { key } = parser.next();
  const hasRange = RANGE_UNITS.includes(key) && parser.accept("TO");
  const lastUnit = hasRange ? parser.expectAny(...RANGE_UNITS).toLowerCase() : undefined;
  return { isNegative, isString, text, unit: key.replace(/S$/, "").toLowerCase(), lastUnit };
}

function signedAmount({ text, unit, isNegative }: IntervalPart): string {
  if (/\p{L}/u.test(text)) {
    throw new QueryError(
      "PARSE_SYNTAX_ERROR",
      `Expected a number before ${unit.toUpperCase()}, but found '${text}'.`,
    );
  }
  if (!isNegative) return text;
  return text.startsWith("-") ? text.slice(1) : `-${text}`;
}
