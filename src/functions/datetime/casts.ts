/** Casts from and to the date, timestamp and interval types. The caller has checked that the cast is legal. */
import { code, invoke } from "../../../codegen/code.js";
import { named } from "../../../codegen/operand.js";
import { QueryError } from "../../../runtime/errors.js";
import {
  dayTimeParser,
  parseCalendarInterval,
  yearMonthParser,
} from "../../../runtime/scalars/datetime/interval-parse.js";
import {
  dateOfTimestamp,
  fromWallClock,
  startOfDay,
  toWallClock,
} from "../../../runtime/scalars/datetime/timestamps.js";
import type { Value } from "../../../runtime/values.js";
import type { Implementation } from "../../expressions/declaration.js";
import type { CastMode } from "../../expressions/recipe.js";
import type { DataType } from "../../types/data-type.js";
import { sessionZone, zoneFor } from "../../types/session-zone.js";
import type { Settings } from "../../types/settings.js";
import { datetimeFormatter } from "../../types/text/datetime-text.js";
import {
  isAnsiInterval,
  isDatetime,
  isTemporal,
  isTimestamp,
  type TemporalType,
  typeSql,
} from "../../types/type-traits.js";
import { generateToText, intoView } from "../casts/printing.js";
import { generateFromText } from "../casts/reading.js";
import {
  checkedBits,
  localDate,
  localMidnight,
  localSeconds,
  microsOfSecond,
  reinterpreted,
  zoneHelpers,
} from "./inline.js";
import { datetimeParser } from "./literals.js";
import {
  intervalToInterval,
  intervalToNumber,
  numberToInterval,
  numberToTimestamp,
  timestampToNumber,
} from "./numeric-casts.js";
import { orNull } from "./or-null.js";
import { instantAt, wallClockAt } from "./wall-clock.js";

export function datetimeCast(
  from: DataType,
  to: DataType,
  mode: CastMode,
  settings: Settings,
): Implementation | undefined {
  if (isTemporal(from) && to.kind === "string") return temporalToString(from, to, settings);
  if (from.kind === "string" && isTemporal(to)) return stringToTemporal(to, mode, settings);
  const cast = fromValue(from, to, mode !== "legacy", settings);
  return mode === "try" && cast !== undefined ? orNull(cast) : cast;
}

function temporalToString(from: TemporalType, to: DataType, settings: Settings): Implementation {
  const cast = { returns: to, evaluate: datetimeFormatter(from, settings, "cast") };
  if (!isTimestamp(from)) return { ...cast, generate: (site) => generateToText(site, from, false) };
  const zone = zoneFor(from, settings);
  return {
    ...cast,
    helpers: zoneHelpers(zone),
    generate(site) {
      const { builder } = site;
      const micros = named(builder, "micros", site.operands[0]);
      const parts = [localSeconds(site, micros, zone).value, microsOfSecond(builder, micros).value];
      return intoView(builder, (result) => invoke(code`runtime.appendTimestamp`, result, ...parts));
    },
  };
}

function fromValue(
  from: DataType,
  to: DataType,
  isAnsi: boolean,
  settings: Settings,
): Implementation | undefined {
  if (isDatetime(from) && isDatetime(to)) return betweenDatetimes(from, to, settings);
  if (isAnsiInterval(from)) return isAnsiInterval(to) ? intervalToInterval(to) : intervalToNumber(from, to);
  if (isAnsiInterval(to)) return numberToInterval(from, to);
  if (from.kind === "timestamp") return timestampToNumber(to, isAnsi);
  if (to.kind === "timestamp") return numberToTimestamp(from, isAnsi);
  // Without ANSI mode a date may be cast to a number or a boolean, though it has no such value.
  return from.kind === "date" ? { returns: to, nullable: true, evaluate: () => null } : undefined;
}

export function stringToTemporal(to: TemporalType, mode: CastMode, settings: Settings): Implementation {
  if (to.kind === "calendar_interval") {
    return { returns: to, nullable: true, evaluate: parseCalendarInterval };
  }
  if (isAnsiInterval(to)) {
    const evaluate = to.kind === "year_month_interval" ? yearMonthParser(to) : dayTimeParser(to);
    const cast = { returns: to, nullable: true, evaluate };
    return mode === "try" ? orNull(cast) : cast;
  }
  const parse = datetimeParser(to, settings);
  const parseOrFail = (text: string): Value => {
    const value = parse(text);
    if (value !== null) return value;
    throw new QueryError(
      "CAST_INVALID_INPUT",
      `'${text}' is not a valid ${typeSql(to)}. \`try_cast\` gives NULL instead.`,
    );
  };
  return {
    returns: to,
    nullable: true,
    evaluate: mode === "ansi" ? parseOrFail : parse,
    helpers: zoneHelpers(zoneFor(to, settings)),
    generate: (site) => generateFromText(site, to),
  };
}

function betweenDatetimes(from: DataType, to: DataType, settings: Settings): Implementation {
  if (from.kind === to.kind) return reinterpreted(to);
  if (isTimestamp(from) && isTimestamp(to)) {
    const zone = sessionZone(settings);
    const [convert, convertInline] =
      to.kind === "timestamp" ? [fromWallClock, instantAt] : [toWallClock, wallClockAt];
    return {
      returns: to,
      evaluate: (micros: bigint) => convert(micros, zone),
      helpers: zoneHelpers(zone),
      generate: (site) => checkedBits(site, convertInline(site, site.operands[0], zone), 64),
    };
  }
  const toDate = to.kind === "date";
  const zone = zoneFor(toDate ? from : to, settings);
  return {
    returns: to,
    evaluate: toDate
      ? (micros: bigint) => dateOfTimestamp(micros, zone)
      : (days: number) => startOfDay(days, zone),
    helpers: zoneHelpers(zone),
    generate: (site) => (toDate ? localDate : localMidnight)(site, site.operands[0], zone),
  };
}
