/** The fields of dates and timestamps, each with the range that lets a grouping index its values directly. */
import { code } from "../../../codegen/code.js";
import { floorQuotient, floorRemainder } from "../../../codegen/division.js";
import { fromNumber, integerConstant, rangeOf, wrap } from "../../../codegen/integers.js";
import { named, type Operand } from "../../../codegen/operand.js";
import {
  dayOfMonth,
  dayOfYear,
  isoWeekOf,
  isoWeekYearOf,
  monthOf,
  quarterOf,
  weekdayOf,
  yearOf,
} from "../../../runtime/scalars/datetime/calendar.js";
import { secondOfDay, secondsOf } from "../../../runtime/scalars/datetime/micros.js";
import type { Zone } from "../../../runtime/scalars/datetime/zones.js";
import type { Implementation, InlineSite } from "../../expressions/declaration.js";
import { type DataType, INT } from "../../types/data-type.js";
import { localSeconds, zoneHelpers } from "./inline.js";

type DateFunction = (days: number) => number;
type Bounds = readonly [least: number, most: number];

/** Calls the helper `ofDate`, whose results lie in `bounds`; without them, it must never decrease. */
export function mapDate(site: InlineSite, date: Operand, ofDate: DateFunction, bounds?: Bounds): Operand {
  const { min, max } = rangeOf(date);
  const [least, most] = bounds ?? [ofDate(Number(min)), ofDate(Number(max))];
  const result = fromNumber(code`${site.helper("ofDate")}(${date.value})`, {
    min: BigInt(least),
    max: BigInt(most),
  });
  return named(site.builder, "field", wrap(result, 32));
}

export function dateFunction(returns: DataType, ofDate: DateFunction, bounds?: Bounds): Implementation {
  return {
    returns,
    evaluate: (days: number) => ofDate(days) | 0,
    helpers: { ofDate },
    generate: (site) => mapDate(site, site.operands[0], ofDate, bounds),
  };
}

export const DATE_FIELDS = {
  year: dateFunction(INT, yearOf),
  yearOfWeek: dateFunction(INT, isoWeekYearOf),
  quarter: dateFunction(INT, quarterOf, [1, 4]),
  month: dateFunction(INT, monthOf, [1, 12]),
  week: dateFunction(INT, isoWeekOf, [1, 53]),
  day: dateFunction(INT, dayOfMonth, [1, 31]),
  dayOfYear: dateFunction(INT, dayOfYear, [1, 366]),
  dayOfWeek: dateFunction(INT, (days) => ((weekdayOf(days) + 1) % 7) + 1, [1, 7]),
  isoDayOfWeek: dateFunction(INT, (days) => weekdayOf(days) + 1, [1, 7]),
  weekday: dateFunction(INT, weekdayOf, [0, 6]),
} as const;

/** The seconds in a unit, and in the next larger one. */
const CLOCK_UNITS = { hour: [3600, 86_400], minute: [60, 3600], second: [1, 60] } as const;

export type ClockUnit = keyof typeof CLOCK_UNITS;

export function clockField(unit: ClockUnit, zone: Zone): Implementation {
  const [size, cycle] = CLOCK_UNITS[unit];
  return {
    returns: INT,
    evaluate: (micros: bigint) => ((secondOfDay(zone.toLocal(secondsOf(micros))) % cycle) / size) | 0,
    helpers: zoneHelpers(zone),
    generate: (site) =>
      floorQuotient(
        site.builder,
        floorRemainder(site.builder, localSeconds(site, site.operands[0], zone), integerConstant(cycle)),
        size,
      ),
  };
}
