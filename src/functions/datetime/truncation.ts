/** Functions that move to the start or the end of a period. */
import { code } from "../../../codegen/code.js";
import { roundedDown } from "../../../codegen/division.js";
import { fromNumber, plusConstant, rangeOf, timesConstant, wrap } from "../../../codegen/integers.js";
import { endOfMonth } from "../../../runtime/scalars/datetime/calendar.js";
import {
  checkedMicros,
  floorDivide,
  joinMicros,
  MICROS_PER_SECOND,
  SECONDS_PER_DAY,
  secondsOf,
} from "../../../runtime/scalars/datetime/micros.js";
import { dateOfTimestamp, startOfDay } from "../../../runtime/scalars/datetime/timestamps.js";
import { DATE_TRUNCATIONS, truncateOnClock } from "../../../runtime/scalars/datetime/units.js";
import type { Zone } from "../../../runtime/scalars/datetime/zones.js";
import { type Implementation, scalar } from "../../expressions/declaration.js";
import { DATE, STRING, TIMESTAMP } from "../../types/data-type.js";
import { sessionZone } from "../../types/session-zone.js";
import { dateFunction, mapDate } from "./field-readers.js";
import { checkedBits, epochSeconds, localDate, localMidnight, zoneHelpers } from "./inline.js";
import { rememberLast } from "./remember-last.js";
import { swapped } from "./swapped.js";

export const lastDay = scalar({
  name: "last_day",
  doc: "The last day of the date's month.",
  examples: [["last_day(DATE '2024-02-03')", "2024-02-29"]],
  parameters: { date: DATE },
  ...dateFunction(DATE, endOfMonth),
});

export const trunc = scalar({
  name: "trunc",
  doc: "The first day of the date's YEAR, QUARTER, MONTH or WEEK; NULL for any other unit.",
  examples: [["trunc(DATE '2024-08-15', 'quarter')", "2024-07-01"]],
  parameters: { date: DATE, unit: STRING },
  bind: (call) => {
    const constant = call.constant(1);
    const truncate = typeof constant === "string" ? DATE_TRUNCATIONS.get(constant.toLowerCase()) : undefined;
    if (truncate !== undefined) return { ...dateFunction(DATE, truncate), nullable: true };
    const evaluate = (days: number, unit: string): number | null => {
      const start = DATE_TRUNCATIONS.get(unit.toLowerCase())?.(days);
      return start === undefined ? null : start | 0;
    };
    return { returns: DATE, nullable: true, evaluate };
  },
});

const CLOCK_UNIT_SECONDS = new Map([
  ["minute", 60],
  ["hour", 3600],
  ["day", SECONDS_PER_DAY],
  ["dd", SECONDS_PER_DAY],
]);
/** No zone has an offset with a fraction of a second, so these need none. */
const SMALL_UNIT_MICROS = new Map([
  ["microsecond", 1],
  ["millisecond", 1000],
  ["second", 1e6],
]);

function toMultiple(size: number): Implementation {
  return {
    returns: TIMESTAMP,
    evaluate: (micros: bigint) => BigInt.asIntN(64, floorDivide(micros, BigInt(size)) * BigInt(size)),
    generate: ({ builder, operands: [micros] }) => wrap(roundedDown(builder, micros, size), 64),
  };
}

function toClockUnit(size: number, zone: Zone): Implementation {
  const truncate = (seconds: number): number => truncateOnClock(seconds, size, zone);
  return {
    returns: TIMESTAMP,
    evaluate: (micros: bigint) => checkedMicros(joinMicros(truncate(secondsOf(micros)), 0)),
    helpers: { ...zoneHelpers(zone), truncate },
    generate: (site) => {
      const { builder } = site;
      const seconds = epochSeconds(site, site.operands[0]);
      const offset = zone.fixedOffset;
      const { min, max } = rangeOf(seconds);
      // A change of offset can move the result by a day, beyond the day that is cut off.
      const slack = 2n * BigInt(SECONDS_PER_DAY);
      const truncated =
        offset === undefined
          ? fromNumber(code`${site.helper("truncate")}(${seconds.value})`, {
              min: min - slack,
              max: max + slack,
            })
          : plusConstant(
              builder,
              roundedDown(builder, plusConstant(builder, seconds, offset), size),
              -offset,
            );
      return checkedBits(site, timesConstant(builder, truncated, MICROS_PER_SECOND), 64);
    },
  };
}

function toDateUnit(ofDate: (days: number) => number, zone: Zone): Implementation {
  return {
    returns: TIMESTAMP,
    evaluate: (micros: bigint) => startOfDay(ofDate(dateOfTimestamp(micros, zone)), zone),
    helpers: { ...zoneHelpers(zone), ofDate },
    generate: (site) =>
      localMidnight(site, mapDate(site, localDate(site, site.operands[0], zone), ofDate), zone),
  };
}

function timestampTruncation(unit: string, zone: Zone): Implementation | undefined {
  const name = unit.toLowerCase();
  const micros = SMALL_UNIT_MICROS.get(name);
  if (micros !== undefined) return toMultiple(micros);
  const seconds = CLOCK_UNIT_SECONDS.get(name);
  if (seconds !== undefined) return toClockUnit(seconds, zone);
  const ofDate = DATE_TRUNCATIONS.get(name);
  return ofDate && toDateUnit(ofDate, zone);
}

export const dateTrunc = scalar({
  name: "date_trunc",
  doc: "The start of the timestamp's YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND or MICROSECOND; NULL for any other unit.",
  examples: [["date_trunc('hour', TIMESTAMP '2024-02-29 13:05:42')", "2024-02-29 13:00:00"]],
  parameters: { unit: STRING, timestamp: TIMESTAMP },
  bind: (call) => {
    const zone = sessionZone(call.settings);
    const truncationTo = rememberLast((unit: string) => timestampTruncation(unit, zone));
    const constant = call.constant(0);
    const known = typeof constant === "string" ? truncationTo(constant) : undefined;
    if (known !== undefined) return { ...swapped(known), nullable: true };
    return {
      returns: TIMESTAMP,
      nullable: true,
      evaluate: (unit: string, micros: never) => truncationTo(unit)?.evaluate(micros) ?? null,
    };
  },
});
