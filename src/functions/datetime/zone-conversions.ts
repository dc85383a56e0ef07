/** Functions that move a clock reading from one time zone to another. */
import { fromWallClock, toWallClock } from "../../../runtime/scalars/datetime/timestamps.js";
import { zoneOf } from "../../../runtime/scalars/datetime/zones.js";
import { type CallSite, type Implementation, scalar } from "../../expressions/declaration.js";
import { optional } from "../../expressions/parameters.js";
import { STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../types/data-type.js";
import { callFunction } from "../resolve-call.js";
import { currentTimezone } from "./current.js";
import { checkedBits } from "./inline.js";
import { constantZone, instantAt, wallClockAt } from "./wall-clock.js";

function bindShift(
  call: CallSite,
  shift: typeof toWallClock,
  shiftInline: typeof wallClockAt,
): Implementation {
  const zone = constantZone(call, 1);
  return {
    returns: TIMESTAMP,
    evaluate: (micros: bigint, id: string) => shift(micros, zoneOf(id)),
    helpers: { zone },
    generate: zone && ((site) => checkedBits(site, shiftInline(site, site.operands[0], zone), 64)),
  };
}

function bindConversion(call: CallSite): Implementation {
  const [source, target] = [constantZone(call, 0), constantZone(call, 1)];
  return {
    returns: TIMESTAMP_NTZ,
    evaluate: (sourceId: string, targetId: string, micros: bigint) =>
      toWallClock(fromWallClock(micros, zoneOf(sourceId)), zoneOf(targetId)),
    helpers: { source, target },
    generate: (site) => {
      if (source === undefined || target === undefined) return undefined;
      const instant = checkedBits(site, instantAt(site, site.operands[2], source, "source"), 64);
      return checkedBits(site, wallClockAt(site, instant, target, "target"), 64);
    },
  };
}

export const fromUtcTimestamp = scalar({
  name: "from_utc_timestamp",
  doc: "Shifts a timestamp forward by a time zone's offset, so that in UTC it reads as that zone's clocks did.",
  examples: [["from_utc_timestamp('2024-07-01 12:00:00', 'Europe/Paris')", "2024-07-01 14:00:00"]],
  parameters: { timestamp: TIMESTAMP, timeZone: STRING },
  bind: (call) => bindShift(call, toWallClock, wallClockAt),
});

export const toUtcTimestamp = scalar({
  name: "to_utc_timestamp",
  doc: "Shifts a timestamp back by a time zone's offset: the reverse of `from_utc_timestamp`.",
  examples: [["to_utc_timestamp('2024-07-01 12:00:00', 'Europe/Paris')", "2024-07-01 10:00:00"]],
  parameters: { timestamp: TIMESTAMP, timeZone: STRING },
  bind: (call) => bindShift(call, fromWallClock, instantAt),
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
  bind: bindConversion,
});
