import { UTC, type Zone, zoneOf } from "../../../runtime/datetime/zones.js";
import { type DataType, TIMESTAMP, TIMESTAMP_NTZ } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";

export function sessionZone(settings: Settings): Zone {
  return zoneOf(settings.timeZone);
}

/** The zone on whose clock a value of the type is read. */
export function zoneFor(type: DataType, settings: Settings): Zone {
  return type.kind === "timestamp_ntz" ? UTC : sessionZone(settings);
}

/** What TIMESTAMP means in this session. */
export function defaultTimestampType({ entries }: Settings): DataType {
  return entries.get("spark.sql.timestampType")?.toUpperCase() === "TIMESTAMP_NTZ"
    ? TIMESTAMP_NTZ
    : TIMESTAMP;
}
