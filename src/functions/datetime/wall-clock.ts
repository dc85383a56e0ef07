/**
 * Generated code that moves dates and timestamps on a zone's wall clock. The zone is asked only how far whole seconds
 * move, and the range of that distance is small, so a timestamp that is held as a number stays one. The results may lie
 * beyond their types.
 */
import { code, type Code, term } from "../../../codegen/code.js";
import { quotient, remainder } from "../../../codegen/division.js";
import {
  add,
  fromNumber,
  integerConstant,
  plusConstant,
  rangeOf,
  subtract,
  timesConstant,
} from "../../../codegen/integers.js";
import { named, type Operand } from "../../../codegen/operand.js";
import { atCorners, type Range } from "../../../codegen/range.js";
import { addMonths } from "../../../runtime/scalars/datetime/calendar.js";
import {
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  SECONDS_PER_DAY,
} from "../../../runtime/scalars/datetime/micros.js";
import { moveOnClock } from "../../../runtime/scalars/datetime/timestamps.js";
import { findZone, MAX_OFFSET_SECONDS, type Zone } from "../../../runtime/scalars/datetime/zones.js";
import type { CallSite, InlineSite } from "../../expressions/declaration.js";
import { epochSeconds, zoneHelpers } from "./inline.js";

const ANY_OFFSET: Range = { min: BigInt(-MAX_OFFSET_SECONDS), max: BigInt(MAX_OFFSET_SECONDS) };
/** How far a short month and the changes of offset can take a result from where whole days would. */
const SLACK_DAYS = 7n;
const NONE = integerConstant(0);

/** The `helpers` that the functions of this file need. */
export function clockHelpers(zone: Zone): Record<string, unknown> {
  return { ...zoneHelpers(zone), addMonths, moveOnClock };
}

/** The zone that an argument names, if it is a constant and valid. */
export function constantZone(call: CallSite, position: number): Zone | undefined {
  const id = call.constant(position);
  return typeof id === "string" ? findZone(id) : undefined;
}

function shifted(
  site: InlineSite,
  timestamp: Operand,
  range: Range,
  distance: (seconds: Code) => Code,
): Operand {
  const { builder } = site;
  const micros = named(builder, "micros", timestamp);
  const seconds = named(builder, "seconds", epochSeconds(site, micros));
  const shift = named(builder, "shift", fromNumber(distance(seconds.value), range));
  return add(builder, micros, timesConstant(builder, shift, MICROS_PER_SECOND));
}

/** What the zone's clocks show at an instant. `helper` names the zone. */
export function wallClockAt(site: InlineSite, timestamp: Operand, zone: Zone, helper = "zone"): Operand {
  if (zone.fixedOffset !== undefined) return plusConstant(site.builder, timestamp, zone.fixedOffset * 1e6);
  return shifted(site, timestamp, ANY_OFFSET, (seconds) => code`${site.helper(helper)}.offsetAt(${seconds})`);
}

/** The instant at which the zone's clocks show a time. */
export function instantAt(site: InlineSite, local: Operand, zone: Zone, helper = "zone"): Operand {
  if (zone.fixedOffset !== undefined) return plusConstant(site.builder, local, -zone.fixedOffset * 1e6);
  return shifted(
    site,
    local,
    ANY_OFFSET,
    (seconds) => term`${site.helper(helper)}.toEpoch(${seconds}) - ${seconds}`,
  );
}

export function wallClockDistance(site: InlineSite, end: Operand, start: Operand, zone: Zone): Operand {
  if (zone.fixedOffset !== undefined) return subtract(site.builder, end, start);
  return subtract(site.builder, wallClockAt(site, end, zone), wallClockAt(site, start, zone));
}

/** The days that a move by months and then by days can span. */
function spanOf(months: Operand, days: Range): Range {
  const { min, max } = atCorners(rangeOf(months), { min: 28n, max: 31n }, (count, length) => count * length);
  return { min: min + days.min - SLACK_DAYS, max: max + days.max + SLACK_DAYS };
}

export function dateAfterMonths(site: InlineSite, date: Operand, months: Operand): Operand {
  return fromNumber(
    code`${site.helper("addMonths")}(${date.value}, ${months.value})`,
    spanOf(months, rangeOf(date)),
  );
}

/** The months and days are int32s. */
export function afterMonthsAndDays(
  site: InlineSite,
  timestamp: Operand,
  [months, days]: readonly [months: Operand, days: Operand],
  zone: Zone,
): Operand {
  const isAlwaysZero = (count: Operand): boolean => rangeOf(count).min === 0n && rangeOf(count).max === 0n;
  if (isAlwaysZero(months) && isAlwaysZero(days)) return timestamp;
  if (isAlwaysZero(months) && zone.fixedOffset !== undefined) {
    return add(site.builder, timestamp, timesConstant(site.builder, days, MICROS_PER_DAY));
  }
  const day = BigInt(SECONDS_PER_DAY);
  const { min, max } = spanOf(months, rangeOf(days));
  const move = code`${months.value}, ${days.value}, ${site.helper("zone")}`;
  return shifted(
    site,
    timestamp,
    { min: min * day, max: max * day },
    (seconds) => term`${site.helper("moveOnClock")}(${seconds}, ${move}) - ${seconds}`,
  );
}

export function afterMonths(site: InlineSite, timestamp: Operand, months: Operand, zone: Zone): Operand {
  return afterMonthsAndDays(site, timestamp, [months, NONE], zone);
}

/** Every 24 hours of a day-time interval count as a day on the wall clock. */
export function afterDayTime(site: InlineSite, timestamp: Operand, interval: Operand, zone: Zone): Operand {
  const { builder } = site;
  if (zone.fixedOffset !== undefined) return add(builder, timestamp, interval);
  const [length, day] = [named(builder, "length", interval), integerConstant(MICROS_PER_DAY)];
  const moved = afterMonthsAndDays(site, timestamp, [NONE, quotient(builder, length, day)], zone);
  return add(builder, moved, remainder(builder, length, day));
}
