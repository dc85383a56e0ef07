import { UTC, type Zone, zoneOf } from "../../runtime/scalars/datetime/zones.js";
import type { DataType } from "./data-type.js";
import type { Settings } from "./settings.js";

export function sessionZone(settings: Settings): Zone {
  return zoneOf(settings.timeZone);
}

/** The zone on whose clock a value of the type is read. */
export function zoneFor(type: DataType, settings: Settings): Zone {
  return type.kind === "timestamp_ntz" ? UTC : sessionZone(settings);
}
