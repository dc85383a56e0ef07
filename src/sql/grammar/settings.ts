/** SET and RESET, whose keys and values are raw text rather than tokens. */
import { unsupported } from "../../../runtime/errors.js";
import { unquoteName } from "../../types/text/quoting.js";
import type { CommandSyntax } from "../commands.js";
import { optionalLiteral } from "./literals.js";
import type { Parser } from "./parser-state.js";

const KEY = /^(?:[\w.:-]+|`[^`]+`)$/;
const MICROSECONDS_PER_SECOND = 1_000_000n;
const MAX_OFFSET_SECONDS = 18 * 3600;

export function setCommand(parser: Parser): CommandSyntax {
  const start = parser.position;
  if (parser.accept("TIME", "ZONE")) {
    return { kind: "set", key: "spark.sql.session.timeZone", value: timeZone(parser) };
  }
  if (["VAR", "VARIABLE", "CATALOG"].includes(parser.peek().key) && parser.atName(1)) {
    throw unsupported(`SET ${parser.next().key}`, parser.originFrom(start));
  }
  const text = remainingText(parser);
  if (text === "" || text === "-v") return { kind: "set" };
  const equals = text.indexOf("=");
  const key = (equals < 0 ? text : text.slice(0, equals)).trim();
  if (!KEY.test(key)) throw parser.error("INVALID_SET_SYNTAX", "Write SET, SET key or SET key=value.", start);
  return {
    kind: "set",
    key: unquoted(key),
    value: equals < 0 ? undefined : unquoted(text.slice(equals + 1).trim()),
  };
}

export function resetCommand(parser: Parser): CommandSyntax {
  const start = parser.position;
  const key = remainingText(parser);
  if (key === "") return { kind: "reset" };
  if (!KEY.test(key)) throw parser.error("INVALID_RESET_COMMAND_FORMAT", "Write RESET or RESET key.", start);
  return { kind: "reset", key: unquoted(key) };
}

function remainingText(parser: Parser): string {
  const start = parser.position;
  let end = start;
  while (parser.peek().kind !== "end") {
    const token = parser.next();
    if (token.key !== ";") end = token.end;
  }
  return parser.text.slice(start, end);
}

function unquoted(text: string): string {
  return text.length > 1 && text.startsWith("`") && text.endsWith("`") ? unquoteName(text) : text;
}

function timeZone(parser: Parser): string {
  const start = parser.position;
  if (parser.accept("LOCAL")) return Intl.DateTimeFormat().resolvedOptions().timeZone;
  const literal = optionalLiteral(parser);
  if (literal?.kind !== "literal") throw parser.unexpected("a time zone in quotes, an interval or LOCAL");
  const { value, type } = literal;
  if (typeof value === "string") return value;

  const isWhole = type.kind === "day_time_interval" && (value as bigint) % MICROSECONDS_PER_SECOND === 0n;
  const seconds = isWhole ? Number((value as bigint) / MICROSECONDS_PER_SECOND) : Infinity;
  if (Math.abs(seconds) > MAX_OFFSET_SECONDS) {
    const reason = "A time zone's offset must be whole seconds, at most 18 hours from UTC.";
    throw parser.error("INVALID_INTERVAL_FORMAT.TIMEZONE_INTERVAL_OUT_OF_RANGE", reason, start);
  }
  const clock = new Date(Math.abs(seconds) * 1000).toISOString().slice("1970-01-01T".length, -".000Z".length);
  return `${seconds < 0 ? "-" : "+"}${clock.replace(/:00$/, "")}`;
}
