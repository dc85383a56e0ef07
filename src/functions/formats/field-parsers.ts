/** The readings of text that `from_json` and `from_csv` share. Each gives NULL for text that it rejects. */
import type { Value } from "../../../runtime/values.js";
import type { DataType } from "../../types/data-type.js";
import { usesLegacyPatterns } from "../datetime/patterns.js";
import { patternOf, valueParser } from "./datetime-text.js";
import type { FormatOptions } from "./options.js";

export type FieldParser = (text: string) => Value;

const GROUPED_DECIMAL = /^[+-]?[\d,.]+(e[+-]?\d+)?$/i;
const ZONE_AFTER_TIME = /:\d+(\.\d*)?\s*[a-z+-]/i;

export function fieldParser(type: DataType, options: FormatOptions): FieldParser {
  const { datetimes } = options;
  const cast = valueParser(type, undefined, datetimes.settings);
  if (type.kind === "decimal") {
    return (text) => (GROUPED_DECIMAL.test(text) ? cast(text.replaceAll(",", "")) : null);
  }

  const pattern = patternOf(type, datetimes);
  if (pattern === undefined) {
    // A cast would drop the zone.
    return type.kind === "timestamp_ntz" ? (text) => (ZONE_AFTER_TIME.test(text) ? null : cast(text)) : cast;
  }
  const parse = valueParser(type, pattern, datetimes.settings);
  const fallsBack =
    type.kind !== "timestamp_ntz" &&
    options.flag("enableDateTimeParsingFallback", usesLegacyPatterns(datetimes.settings));
  return fallsBack ? (text) => parse(text) ?? cast(text) : parse;
}
