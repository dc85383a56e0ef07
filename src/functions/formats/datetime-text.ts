/** Dates, times and intervals as CSV and JSON spell them. */
import { fractionOf } from "../../../runtime/scalars/datetime/micros.js";
import {
  datePatternFormatter,
  timestampPatternFormatter,
} from "../../../runtime/scalars/datetime/pattern-format.js";
import {
  datePatternParser,
  timestampNtzPatternParser,
  timestampPatternParser,
} from "../../../runtime/scalars/datetime/pattern-parse.js";
import { UTC, zoneOf } from "../../../runtime/scalars/datetime/zones.js";
import type { NonNullValue, Value } from "../../../runtime/values.js";
import { type DataType, STRING } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isTimestamp, type TemporalType } from "../../types/type-traits.js";
import { castImplementation } from "../casts/implementation.js";
import { datetimeFormatter } from "../../types/text/datetime-text.js";

export interface DatetimeOptions {
  readonly dateFormat?: string | undefined;
  readonly timestampFormat?: string | undefined;
  readonly timestampNtzFormat?: string | undefined;
  /** Without a format Spark writes milliseconds. With this, a time that has more digits keeps them. */
  readonly keepsMicros?: boolean;
  /** Their time zone is that of the option `timeZone`, where it is set. */
  readonly settings: Settings;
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
  if (type.kind === "date") return datePatternParser(pattern);
  if (type.kind === "timestamp_ntz") return timestampNtzPatternParser(pattern);
  return timestampPatternParser(pattern, zoneOf(settings.timeZone));
}

export function temporalFormatter(
  type: TemporalType,
  options: DatetimeOptions,
): (value: NonNullValue) => string {
  const pattern = patternOf(type, options);
  if (type.kind === "date" && pattern !== undefined) {
    const format = datePatternFormatter(pattern);
    return (days) => format(days as number);
  }
  if (!isTimestamp(type)) return datetimeFormatter(type, options.settings, "cast");

  const [zone, offset] = type.kind === "timestamp" ? [zoneOf(options.settings.timeZone), "XXX"] : [UTC, ""];
  const usual = timestampPatternFormatter(pattern ?? `yyyy-MM-dd'T'HH:mm:ss.SSS${offset}`, zone);
  if (pattern !== undefined || options.keepsMicros !== true) return (micros) => usual(micros as bigint);
  // Old offsets have seconds, which the usual pattern would drop too.
  const exactOffset = offset && "XXXXX";
  const [short, long] = ["SSS", "SSSSSS"].map((fraction) =>
    timestampPatternFormatter(`yyyy-MM-dd'T'HH:mm:ss.${fraction}${exactOffset}`, zone),
  );
  return (micros) => (fractionOf(micros as bigint) % 1000 === 0 ? short : long)(micros as bigint);
}
