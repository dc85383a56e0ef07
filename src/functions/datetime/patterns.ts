/** Reads and writes by a datetime pattern, as `spark.sql.legacy.timeParserPolicy` has it. */
import { QueryError, unlessFailing } from "../../../runtime/errors.js";
import { legacyFormatter } from "../../../runtime/scalars/datetime/legacy/format.js";
import { legacyParser } from "../../../runtime/scalars/datetime/legacy/parse.js";
import type { LegacyDialect } from "../../../runtime/scalars/datetime/legacy/pattern.js";
import { fractionOf, secondsOf } from "../../../runtime/scalars/datetime/micros.js";
import { instantPatternFormatter } from "../../../runtime/scalars/datetime/pattern-format.js";
import {
  datePatternParser,
  timestampNtzPatternParser,
  timestampPatternParser,
} from "../../../runtime/scalars/datetime/pattern-parse.js";
import { dateOfTimestamp } from "../../../runtime/scalars/datetime/timestamps.js";
import { UTC, type Zone } from "../../../runtime/scalars/datetime/zones.js";
import type { CallSite } from "../../expressions/declaration.js";
import { sessionZone } from "../../types/session-zone.js";
import type { Settings } from "../../types/settings.js";

type Parser<Result> = (text: string) => Result | null;

function policyOf({ entries }: Settings): string {
  return entries.get("spark.sql.legacy.timeParserPolicy")?.trim().toUpperCase() ?? "CORRECTED";
}

export function usesLegacyPatterns(settings: Settings): boolean {
  return policyOf(settings) === "LEGACY";
}

/**
 * What `make` builds for a constant pattern, so that a stage can work on bytes. There is none under the policy LEGACY,
 * nor for a bad pattern, which is an error only once a row comes to use it.
 */
export function forConstantPattern<Result>(
  call: CallSite,
  make: (pattern: string) => Result,
): Result | undefined {
  const pattern = call.constant(1);
  if (typeof pattern !== "string" || usesLegacyPatterns(call.settings)) return undefined;
  return unlessFailing(() => make(pattern));
}

function oldParser(pattern: string, zone: Zone, dialect: LegacyDialect, { now }: Settings): Parser<bigint> {
  return legacyParser(pattern, zone, dialect, new Date(Number(now / 1000n)).getUTCFullYear());
}

/** Under the policy EXCEPTION, text that only the old parser reads is an error. */
function watched<Result>(
  parse: Parser<Result>,
  pattern: string,
  dialect: LegacyDialect,
  settings: Settings,
): Parser<Result> {
  if (policyOf(settings) !== "EXCEPTION") return parse;
  let parseAsBefore: Parser<bigint>;
  try {
    parseAsBefore = oldParser(pattern, sessionZone(settings), dialect, settings);
  } catch (error) {
    if (error instanceof QueryError) return parse;
    throw error;
  }
  return (text) => {
    const result = parse(text);
    if (result !== null || parseAsBefore(text) === null) return result;
    throw new QueryError(
      "INCONSISTENT_BEHAVIOR_CROSS_VERSION.PARSE_DATETIME_BY_NEW_PARSER",
      `Only Spark 2 reads '${text}' by the pattern '${pattern}'. Set spark.sql.legacy.timeParserPolicy to LEGACY or CORRECTED.`,
    );
  };
}

/** TIMESTAMP_NTZ came after the old parser, and never uses it. */
export function timestampParser(
  kind: "timestamp" | "timestamp_ntz",
  pattern: string,
  dialect: LegacyDialect,
  settings: Settings,
): Parser<bigint> {
  const zone = sessionZone(settings);
  if (kind === "timestamp" && usesLegacyPatterns(settings)) {
    return oldParser(pattern, zone, dialect, settings);
  }
  const parse =
    kind === "timestamp" ? timestampPatternParser(pattern, zone) : timestampNtzPatternParser(pattern);
  return watched(parse, pattern, dialect, settings);
}

/** For CSV and JSON. */
export function dateParser(pattern: string, settings: Settings): Parser<number> {
  if (!usesLegacyPatterns(settings)) return watched(datePatternParser(pattern), pattern, "lenient", settings);
  const parse = oldParser(pattern, UTC, "lenient", settings);
  return (text) => {
    const micros = parse(text);
    return micros === null ? null : dateOfTimestamp(micros, UTC);
  };
}

/** For callers that hold a timestamp as whole seconds and microseconds, and so need no bigint. */
export function instantFormatter(
  pattern: string,
  zone: Zone,
  dialect: LegacyDialect,
  settings: Settings,
): (epochSeconds: number, fraction: number) => string {
  return usesLegacyPatterns(settings)
    ? legacyFormatter(pattern, zone, dialect)
    : instantPatternFormatter(pattern, zone);
}

export function timestampFormatter(
  pattern: string,
  zone: Zone,
  dialect: LegacyDialect,
  settings: Settings,
): (micros: bigint) => string {
  const format = instantFormatter(pattern, zone, dialect, settings);
  return (micros) => format(secondsOf(micros), fractionOf(micros));
}
