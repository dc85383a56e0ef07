/** Functions that move a clock reading from one time zone to another. */
import { fromWallClock, toWallClock } from "../../../runtime/scalars/datetime/timestamps.js";
import { zoneOf } from "../../../runtime/scalars/datetime/zones.js";
import { STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../types/data-type.js";
import { scalar } from "../../expressions/declaration.js";
import { optional } from "../../expressions/parameters.js";
import { callFunction } from "../resolve-call.js";
import { currentTimezone } from "./current.js";

export const fromUtcTimestamp = scalar({
  name: "from_utc_timestamp",
  doc: "Shifts a timestamp forward by a time zone's offset, so that in UTC it reads as that zone's clocks did.",
  examples: [["from_utc_timestamp('2024-07-01 12:00:00', 'Europe/Paris')", "2024-07-01 14:00:00"]],
  parameters: { timestamp: TIMESTAMP, timeZone: STRING },
  returns: TIMESTAMP,
  evaluate: (micros: bigint, zone: string) => toWallClock(micros, zoneOf(zone)),
});

export const toUtcTimestamp = scalar({
  name: "to_utc_timestamp",
  doc: "Shifts a timestamp back by a time zone's offset: the reverse of `from_utc_timestamp`.",
  examples: [["to_utc_timestamp('2024-07-01 12:00:00', 'Europe/Paris')", "2024-07-01 10:00:00"]],
  parameters: { timestamp: TIMESTAMP, timeZone: STRING },
  returns: TIMESTAMP,
  evaluate: (micros: bigint, zone: string) => fromWallClock(micros, zoneOf(zone)),
});

export const convertTimezone = scalar({
  name: "convert_timezone",
  doc: "What the target zone's clocks show when the source zone's show a TIMESTAMP_NTZ. With two arguments, the source is the session's zone.",
  examples: [
    ["convert_timezone('Asia/Tokyo', '-03:00', TIMESTAMP_NTZ '2024-01-01 09:00:00')", "2023-12-31 21:00:00"],
  ],
  parameters: { sourceZone: STRING, targetZone: STRING, timestamp: optional(TIMESTAMP_NTZ) },
  coerce: (args, settings) =>
    args.length === 3 ? args : [callFunction(currentTimezone, [], settings), ...args],
  returns: TIMESTAMP_NTZ,
  evaluate: (source: string, target: string, micros: bigint) =>
    toWallClock(fromWallClock(micros, zoneOf(source)), zoneOf(target)),
});
