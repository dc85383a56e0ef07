/** Functions that write a point in time by a pattern. */
import { code } from "../../../codegen/code.js";
import { floorQuotient, floorRemainder } from "../../../codegen/division.js";
import { integerConstant } from "../../../codegen/integers.js";
import { AS_OBJECT, named, present } from "../../../codegen/operand.js";
import { QueryError } from "../../../runtime/errors.js";
import { MICROS_PER_SECOND } from "../../../runtime/scalars/datetime/micros.js";
import { type CallSite, type Implementation, scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { optional } from "../../expressions/parameters.js";
import { LONG, STRING, TIMESTAMP } from "../../types/data-type.js";
import { sessionZone } from "../../types/session-zone.js";
import type { Settings } from "../../types/settings.js";
import { instantFormatter, timestampFormatter } from "./patterns.js";
import { rememberLast } from "./remember-last.js";

export const DEFAULT_PATTERN = new Literal("yyyy-MM-dd HH:mm:ss", STRING);

function patternWriter(settings: Settings): (micros: bigint, pattern: string) => string {
  const zone = sessionZone(settings);
  const formatterFor = rememberLast((pattern) => timestampFormatter(pattern, zone, "strict", settings));
  return (micros, pattern) => formatterFor(pattern)(micros);
}

/** A bad pattern is an error only once a timestamp comes to be written by it. */
function formatterIfValid(
  pattern: string,
  settings: Settings,
): ReturnType<typeof instantFormatter> | undefined {
  try {
    return instantFormatter(pattern, sessionZone(settings), "strict", settings);
  } catch (error) {
    if (error instanceof QueryError) return undefined;
    throw error;
  }
}

/** Writes a timestamp by the call's second argument. */
function bindDateFormat(call: CallSite): Implementation {
  const general = { returns: STRING, evaluate: patternWriter(call.settings) };
  const pattern = call.constant(1);
  const format = typeof pattern === "string" ? formatterIfValid(pattern, call.settings) : undefined;
  if (format === undefined) return general;
  return {
    ...general,
    helpers: { format },
    generate: (site) => {
      const micros = named(site.builder, "micros", site.operands[0]);
      const [seconds, fraction] = [
        floorQuotient(site.builder, micros, 1e6),
        floorRemainder(site.builder, micros, integerConstant(1e6)),
      ];
      const text = code`${site.helper("format")}(${seconds.value}, ${fraction.value})`;
      return present(site.builder.constant("text", text), AS_OBJECT);
    },
  };
}

export const dateFormat = scalar({
  name: "date_format",
  doc: "A timestamp or date as text, by a pattern of Spark's letters, in the session's time zone.",
  examples: [
    ["date_format(TIMESTAMP '2024-02-29 13:05:00', 'EEE d MMMM y, h:mm a')", "Thu 29 February 2024, 1:05 PM"],
  ],
  parameters: { timestamp: TIMESTAMP, pattern: STRING },
  bind: bindDateFormat,
});

export const fromUnixtime = scalar({
  name: "from_unixtime",
  doc: "Seconds since 1970-01-01 00:00:00 UTC as text, by a pattern, in the session's time zone.",
  examples: [["from_unixtime(90000), from_unixtime(90000, 'dd.MM.yy')", "1970-01-02 01:00:00\t02.01.70"]],
  parameters: { seconds: LONG, pattern: optional(STRING, DEFAULT_PATTERN) },
  bind: ({ settings }) => {
    const write = patternWriter(settings);
    return {
      returns: STRING,
      nullable: true,
      evaluate: (seconds: bigint, pattern: string) =>
        write(BigInt.asIntN(64, seconds * MICROS_PER_SECOND), pattern),
    };
  },
});
