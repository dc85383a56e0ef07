/** Values of the date, timestamp and interval types as text. */
import {
  formatCalendarInterval,
  formatDayTime,
  formatDayTimePlain,
  formatYearMonth,
  formatYearMonthPlain,
  truncateDayTime,
  truncateMonths,
} from "../../../runtime/scalars/datetime/interval-format.js";
import { formatDate, formatTimestamp } from "../../../runtime/scalars/datetime/iso-format.js";
import type { CalendarInterval, NonNullValue } from "../../../runtime/values.js";
import { createSettings, type Settings } from "../settings.js";
import { isAnsiInterval, type TemporalType, typeSql } from "../type-traits.js";
import { zoneFor } from "../session-zone.js";

/** "shell" is the spark-sql shell's form; `show()` prints what a cast to STRING gives. */
export function datetimeFormatter(
  type: TemporalType,
  settings: Settings,
  style: "cast" | "shell" | "show",
): (value: NonNullValue) => string {
  switch (type.kind) {
    case "date":
      return (value) => formatDate(value as number);
    case "timestamp":
    case "timestamp_ntz": {
      const zone = zoneFor(type, settings);
      return (value) => formatTimestamp(value as bigint, zone);
    }
    case "year_month_interval":
      return (value) =>
        style === "shell"
          ? formatYearMonthPlain(truncateMonths(value as number, type.end))
          : formatYearMonth(value as number, type);
    case "day_time_interval":
      return (value) =>
        style === "shell"
          ? formatDayTimePlain(truncateDayTime(value as bigint, type.end))
          : formatDayTime(value as bigint, type);
    case "calendar_interval":
      return (value) => formatCalendarInterval(value as CalendarInterval);
  }
}

/** The value as a SQL literal. A TIMESTAMP is written in the zone of `settings`, by default UTC. */
export function datetimeLiteralSql(
  value: NonNullValue,
  type: TemporalType,
  settings: Settings = createSettings(),
): string {
  const text = datetimeFormatter(type, settings, "cast")(value);
  return isAnsiInterval(type) ? text : `${typeSql(type)} '${text}'`;
}
