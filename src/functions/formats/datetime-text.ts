/** Dates, times and intervals as CSV and JSON spell them. */
import { fractionOf, SECONDS_PER_DAY } from "../../../runtime/scalars/datetime/micros.js";
import { timestampPatternFormatter } from "../../../runtime/scalars/datetime/pattern-format.js";
import { PatternPrinter } from "../../../runtime/scalars/datetime/pattern-printer.js";
import { UTC, zoneOf } from "../../../runtime/scalars/datetime/zones.js";
import type { NonNullValue, Value } from "../../../runtime/values.js";
import { type DataType, STRING } from "../../types/data-type.js";
import { zoneFor } from "../../types/session-zone.js";
import type { Settings } from "../../types/settings.js";
import { datetimeFormatter } from "../../types/text/datetime-text.js";
import { isTimestamp, type TemporalType } from "../../types/type-traits.js";
import { castImplementation } from "../casts/implementation.js";
import { dateParser, instantFormatter, timestampFormatter, timestampParser } from "../datetime/patterns.js";

export interface DatetimeOptions {
  readonly dateFormat?: string | undefined;
  readonly timestampFormat?: string | undefined;
  readonly timestampNtzFormat?: string | undefined;
  /** Without a format Spark writes milliseconds. With this, a time that has more digits keeps them. */
  readonly keepsMicros?: boolean;
  /** Their time zone is that of the option `timeZone`, where it is set. */
  readonly settings: Settings;
}

/** For a TIMESTAMP, its offset follows. */
const USUAL_PATTERN = "yyyy-MM-dd'T'HH:mm:ss.SSS";

/** Writes a timestamp into a view as `temporalFormatter` does where no option gives a pattern. */
export function usualPrinter(type: DataType, { settings }: DatetimeOptions): PatternPrinter {
  return new PatternPrinter(
    USUAL_PATTERN + (type.kind === "timestamp" ? "XXX" : ""),
    zoneFor(type, settings),
  );
}

/** The pattern that the options give for a type, if any. */
export function patternOf({ kind }: DataType, options: DatetimeOptions): string | undefined {
  if (kind === "date") return options.dateFormat;
  if (kind === "timestamp") return options.timestampFormat;
  return kind === "timestamp_ntz" ? options.timestampNtzFormat : undefined;
}

/** Reads text by a pattern or, without one, as `try_cast` does. Gives NULL for text that it rejects. */
export function valueParser(
  type: DataType,
  pattern: string | undefined,
  settings: Settings,
): (text: string) => Value {
  if (pattern === undefined) {
    return castImplementation(STRING, type, "try", settings).evaluate as (text: string) => Value;
  }
  if (type.kind === "date") return dateParser(pattern, settings);
  return timestampParser(
    type.kind === "timestamp_ntz" ? type.kind : "timestamp",
    pattern,
    "lenient",
    settings,
  );
}

export function temporalFormatter(
  type: TemporalType,
  options: DatetimeOptions,
): (value: NonNullValue) => string {
  const pattern = patternOf(type, options);
  if (type.kind === "date" && pattern !== undefined) {
    const format = instantFormatter(pattern, UTC, "lenient", options.settings);
    return (days) => format((days as number) * SECONDS_PER_DAY, 0);
  }
  if (type.kind === "timestamp" && pattern !== undefined) {
    const format = timestampFormatter(
      pattern,
      zoneOf(options.settings.timeZone),
      "lenient",
      options.settings,
    );
    return (micros) => format(micros as bigint);
  }
  if (!isTimestamp(type)) return datetimeFormatter(type, options.settings, "cast");

  const [zone, offset] = type.kind === "timestamp" ? [zoneOf(options.settings.timeZone), "XXX"] : [UTC, ""];
  const usual = timestampPatternFormatter(pattern ?? USUAL_PATTERN + offset, zone);
  if (pattern !== undefined || options.keepsMicros !== true) return (micros) => usual(micros as bigint);
  // Old offsets have seconds, which the usual pattern would drop too.
  const exactOffset = offset && "XXXXX";
  const [short, long] = ["SSS", "SSSSSS"].map((fraction) =>
    timestampPatternFormatter(`yyyy-MM-dd'T'HH:mm:ss.${fraction}${exactOffset}`, zone),
  );
  return (micros) => (fractionOf(micros as bigint) % 1000 === 0 ? short : long)(micros as bigint);
}
