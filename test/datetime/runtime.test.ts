import { describe, expect, it } from "vitest";
import {
  DAYS_PER_ERA,
  dayOfMonth,
  dayOfYear,
  daysFromCivil,
  monthOf,
  weekdayOf,
  yearOf,
} from "../../runtime/scalars/datetime/calendar.js";
import {
  formatIsoDayTime,
  formatIsoInterval,
  formatIsoYearMonth,
} from "../../runtime/scalars/datetime/interval-format.js";
import { formatIsoTimestamp } from "../../runtime/scalars/datetime/iso-format.js";
import { fractionOf, joinMicros, secondsOf } from "../../runtime/scalars/datetime/micros.js";
import { instantPatternFormatter } from "../../runtime/scalars/datetime/pattern-format.js";
import { datePatternParser } from "../../runtime/scalars/datetime/pattern-parse.js";
import { UTC, zoneOf } from "../../runtime/scalars/datetime/zones.js";

const MILLIS_PER_DAY = 86_400_000;

function civilFromDays(days) {
  return { year: yearOf(days), month: monthOf(days), day: dayOfMonth(days) };
}

describe("the calendar", () => {
  it("agrees with Date on every day of an era around 1970", () => {
    const faults = [];
    for (let days = -DAYS_PER_ERA >> 1; days <= DAYS_PER_ERA >> 1; days++) {
      const date = new Date(days * MILLIS_PER_DAY);
      const { year, month, day } = civilFromDays(days);
      const agrees =
        year === date.getUTCFullYear() &&
        month === date.getUTCMonth() + 1 &&
        day === date.getUTCDate() &&
        (weekdayOf(days) + 1) % 7 === date.getUTCDay() &&
        dayOfYear(days) === days - Date.UTC(year, 0, 0) / MILLIS_PER_DAY &&
        daysFromCivil(year, month, day) === days;
      if (!agrees) faults.push(days);
    }
    expect(faults).toEqual([]);
  });

  it.each([2n ** 53n - 1n, 2n ** 53n + 1n, 9_007_199_253_999_999n, 2n ** 63n - 1n, 1n])(
    "splits and joins %s microseconds",
    (size) => {
      for (const micros of [size, -size]) {
        expect(BigInt(fractionOf(micros))).toBe(((micros % 1_000_000n) + 1_000_000n) % 1_000_000n);
        expect(joinMicros(secondsOf(micros), fractionOf(micros))).toBe(micros);
      }
    },
  );
});

describe("text for files and programs", () => {
  it("writes ISO 8601", () => {
    expect(formatIsoTimestamp(1500n, UTC)).toBe("1970-01-01T00:00:00.0015Z");
    expect(formatIsoTimestamp(0n, zoneOf("-03:30"))).toBe("1969-12-31T20:30:00-03:30");
    expect(formatIsoTimestamp(0n)).toBe("1970-01-01T00:00:00");
    expect([formatIsoYearMonth(-14), formatIsoYearMonth(0)]).toEqual(["P-1Y-2M", "P0M"]);
    expect([formatIsoDayTime(90_000_500_000n), formatIsoDayTime(0n)]).toEqual(["P1DT1H0.5S", "PT0S"]);
    expect(formatIsoInterval({ months: 1, days: -2, microseconds: 0n })).toBe("P1M-2D");
  });

  it("reads back the dates that it writes by a pattern", () => {
    expect(instantPatternFormatter("d MMM yyyy", zoneOf("UTC"))(-86_400, 0)).toBe("31 Dec 1969");
    expect(datePatternParser("d MMM yyyy")("31 Dec 1969")).toBe(-1);
  });
});
