/** Functions that read dates and timestamps from text, by a pattern or as a cast does. */
import { code, invoke } from "../../../codegen/code.js";
import { quotient } from "../../../codegen/division.js";
import { integerConstant } from "../../../codegen/integers.js";
import { nullSafe } from "../../../codegen/null-safe.js";
import type { Operand } from "../../../codegen/operand.js";
import { SAFE_RANGE } from "../../../codegen/range.js";
import { toView } from "../../../codegen/strings.js";
import { internalError, QueryError } from "../../../runtime/errors.js";
import { MICROS_PER_SECOND } from "../../../runtime/scalars/datetime/micros.js";
import { scannerFor } from "../../../runtime/scalars/datetime/pattern-scanner.js";
import { dateOfTimestamp, startOfDay } from "../../../runtime/scalars/datetime/timestamps.js";
import type { Zone } from "../../../runtime/scalars/datetime/zones.js";
import type { NonNullValue, Value } from "../../../runtime/values.js";
import {
  type CallSite,
  type Implementation,
  type InlineSite,
  scalar,
  type ScalarDeclaration,
  type Signature,
} from "../../expressions/declaration.js";
import { NUMERIC, oneOf, optional } from "../../expressions/parameters.js";
import { type DataType, DATE, LONG, STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../types/data-type.js";
import { sessionZone, zoneFor } from "../../types/session-zone.js";
import type { Settings } from "../../types/settings.js";
import { defaultTimestampType } from "../../types/text/parse-type.js";
import { isNumeric } from "../../types/type-traits.js";
import { castTo, modeOf } from "../casts/cast.js";
import { checked, plainOrEvaluated } from "../casts/reading.js";
import { callFunction } from "../resolve-call.js";
import { datetimeCast } from "./casts.js";
import { currentTimestamp } from "./current.js";
import { DEFAULT_PATTERN } from "./formatting.js";
import { localDate, localMidnight, zoneHelpers } from "./inline.js";
import { forConstantPattern, timestampParser } from "./patterns.js";
import { rememberLast } from "./remember-last.js";
import { specialDatetime } from "./special-values.js";

const TEXT_OR_DATETIME = oneOf(STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ);

/** Makes a function's result from a timestamp, in the interpreter and in a stage. */
interface Finish {
  readonly evaluate: (micros: bigint) => NonNullValue;
  readonly generate: (site: InlineSite, micros: Operand) => Operand;
}

const AS_TIMESTAMP: Finish = { evaluate: (micros) => micros, generate: (_, micros) => micros };
const AS_SECONDS: Finish = {
  evaluate: (micros) => micros / MICROS_PER_SECOND,
  generate: ({ builder }, micros) => quotient(builder, micros, integerConstant(MICROS_PER_SECOND)),
};

function asDate(zone: Zone): Finish {
  return {
    evaluate: (micros) => dateOfTimestamp(micros, zone),
    generate: (site, micros) => localDate(site, micros, zone),
  };
}

function withoutPattern(
  { types: [from], nullables, settings }: CallSite,
  returns: DataType,
  isStrict: boolean,
  finish: Finish,
): Implementation {
  const zone = sessionZone(settings);
  return {
    returns,
    acceptsNulls: true,
    nullable: nullables.includes(true) || !isStrict,
    evaluate: (value: number | bigint | null): Value =>
      value === null ? null : finish.evaluate(typeof value === "number" ? startOfDay(value, zone) : value),
    helpers: zoneHelpers(zone),
    generate: (site) =>
      nullSafe(site.builder, [() => site.operands[0]], ([value]) =>
        finish.generate(site, from.kind === "date" ? localMidnight(site, value, zone) : value),
      ),
  };
}

/** Reads text by the pattern, into microseconds for `finish`. A date or a timestamp needs no pattern, and ignores it. */
function byPattern(call: CallSite, returns: DataType, isStrict: boolean, finish: Finish): Implementation {
  const { types, settings } = call;
  if (types[0].kind !== "string") return withoutPattern(call, returns, isStrict, finish);
  const kind = returns.kind === "timestamp_ntz" ? returns.kind : "timestamp";
  const parserFor = rememberLast((pattern) => timestampParser(kind, pattern, "strict", settings));
  const evaluate = (text: string, pattern: string): Value => {
    const micros = parserFor(pattern)(text);
    if (micros !== null) return finish.evaluate(micros);
    if (!isStrict) return null;
    throw new QueryError(
      "CANNOT_PARSE_TIMESTAMP",
      `'${text}' is not a date or time of the pattern '${pattern}'. \`try_to_timestamp\` gives NULL instead.`,
    );
  };
  const zone = zoneFor(returns, settings);
  const scanner = forConstantPattern(call, (pattern) => scannerFor(pattern, zone, kind === "timestamp"));
  if (scanner === undefined) return { returns, nullable: !isStrict, evaluate };
  const generate = (site: InlineSite): Operand => {
    const text = toView(site.builder, site.operands[0]);
    const micros = checked(site.builder, invoke(code`${site.helper("scanner")}.read`, text), SAFE_RANGE);
    return plainOrEvaluated(site, micros, (value) => finish.generate(site, value));
  };
  return { returns, nullable: !isStrict, evaluate, generate, helpers: { ...zoneHelpers(zone), scanner } };
}

function bindConversion(call: CallSite, to: DataType, isTry: boolean): Implementation {
  const { types, settings } = call;
  if (types.length === 2) {
    const finish = to.kind === "date" ? asDate(sessionZone(settings)) : AS_TIMESTAMP;
    return byPattern(call, to, settings.ansi && !isTry, finish);
  }
  const constant = call.constant(0);
  const special = typeof constant === "string" ? specialDatetime(constant, to, settings) : undefined;
  if (special !== undefined) return { returns: to, nullable: true, evaluate: () => special };
  const cast = datetimeCast(types[0], to, isTry ? "legacy" : modeOf(settings), settings);
  if (cast === undefined) throw internalError(`\`${call.name}\` cannot convert ${types[0].simpleString()}.`);
  return cast;
}

function conversion(
  target: (settings: Settings) => DataType,
  description: Omit<Signature, "parameters"> & Pick<ScalarDeclaration, "fails">,
): ScalarDeclaration {
  return scalar({
    ...description,
    parameters: { value: oneOf(...TEXT_OR_DATETIME.options, NUMERIC), pattern: optional(STRING) },
    // A number is a count of seconds only for a TIMESTAMP without a pattern. Elsewhere its digits are read.
    coerce: ([value, ...pattern], settings) => {
      const countsSeconds = target(settings).kind === "timestamp" && pattern.length === 0;
      return [
        isNumeric(value.dataType) && !countsSeconds ? castTo(value, STRING, settings) : value,
        ...pattern,
      ];
    },
    bind: (call) => bindConversion(call, target(call.settings), description.name.startsWith("try_")),
  });
}

export const toDate = conversion(() => DATE, {
  name: "to_date",
  fails: "onOrdinaryData",
  doc: "Reads a date by a pattern, or without one as a cast does.",
  examples: [["to_date('29 Feb 2024', 'd MMM yyyy')", "2024-02-29"]],
  foldsLate: true,
});

export const tryToDate = conversion(() => DATE, {
  name: "try_to_date",
  doc: "Like `to_date`, but NULL for text that is not a date.",
  examples: [["try_to_date('2023-02-29')", "NULL"]],
  foldsLate: true,
});

export const toTimestamp = conversion(defaultTimestampType, {
  name: "to_timestamp",
  fails: "onOrdinaryData",
  doc: "Reads a timestamp by a pattern, or without one as a cast does.",
  examples: [["to_timestamp('29/02/24 1:05 PM', 'dd/MM/yy h:mm a')", "2024-02-29 13:05:00"]],
  foldsLate: true,
});

export const tryToTimestamp = conversion(defaultTimestampType, {
  name: "try_to_timestamp",
  doc: "Like `to_timestamp`, but NULL for text that is not a timestamp.",
  examples: [["try_to_timestamp('25:00', 'HH:mm')", "NULL"]],
  foldsLate: true,
});

export const toTimestampLtz = conversion(() => TIMESTAMP, {
  name: "to_timestamp_ltz",
  doc: "Like `to_timestamp`, and always a TIMESTAMP with the session's time zone.",
  examples: [["to_timestamp_ltz('2024-02-29 13:05:00+02:00')", "2024-02-29 11:05:00"]],
  foldsLate: true,
});

export const toTimestampNtz = conversion(() => TIMESTAMP_NTZ, {
  name: "to_timestamp_ntz",
  doc: "Like `to_timestamp`, but a TIMESTAMP_NTZ. A zone in the text is ignored.",
  examples: [["to_timestamp_ntz('2024-02-29 13:05:00+02:00')", "2024-02-29 13:05:00"]],
  foldsLate: true,
});

function bindUnixTimestamp(call: CallSite): Implementation {
  return byPattern(call, LONG, call.settings.ansi, AS_SECONDS);
}

export const toUnixTimestamp = scalar({
  name: "to_unix_timestamp",
  doc: "The seconds from 1970-01-01 00:00:00 UTC to a date, a timestamp, or text that is read by a pattern.",
  examples: [["to_unix_timestamp('02.01.1970', 'dd.MM.yyyy')", "86400"]],
  parameters: { value: TEXT_OR_DATETIME, pattern: optional(STRING, DEFAULT_PATTERN) },
  bind: bindUnixTimestamp,
});

export const unixTimestamp = scalar({
  name: "unix_timestamp",
  fails: "onOrdinaryData",
  doc: "Like `to_unix_timestamp`; without arguments, of the moment at which the query started.",
  examples: [["unix_timestamp('1970-01-01 01:00:00')", "3600"]],
  parameters: { value: optional(TEXT_OR_DATETIME), pattern: optional(STRING) },
  coerce: (args, settings) => [
    args.at(0) ?? callFunction(currentTimestamp, [], settings),
    args.at(1) ?? DEFAULT_PATTERN,
  ],
  bind: bindUnixTimestamp,
});
