/** The words that stand for a date or a time in a constant, though not in data. */
import { trimBlanks } from "../../../runtime/scalars/datetime/iso-parse.js";
import { dateOfTimestamp, startOfDay, toWallClock } from "../../../runtime/scalars/datetime/timestamps.js";
import { findZone } from "../../../runtime/scalars/datetime/zones.js";
import type { DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { sessionZone, zoneFor } from "../../types/session-zone.js";

const DAYS_FROM_TODAY = new Map([
  ["yesterday", -1],
  ["today", 0],
  ["tomorrow", 1],
]);

/** `epoch`, `now`, `today`, `tomorrow` or `yesterday` as a value of a date or timestamp type. */
export function specialDatetime(
  text: string,
  type: DataType,
  settings: Settings,
): number | bigint | undefined {
  const match = /^(epoch|now|today|tomorrow|yesterday)\b ?(.*)$/i.exec(trimBlanks(text));
  if (match === null) return undefined;
  const word = match[1].toLowerCase();
  // A zone may follow any word but `now`, and changes nothing.
  if (match[2] !== "" && (word === "now" || findZone(match[2]) === undefined)) return undefined;
  if (word === "epoch") return type.kind === "date" ? 0 : 0n;

  const zone = sessionZone(settings);
  const date = dateOfTimestamp(settings.now, zone) + (DAYS_FROM_TODAY.get(word) ?? 0);
  if (type.kind === "date") return date;
  if (word !== "now") return startOfDay(date, zoneFor(type, settings));
  return type.kind === "timestamp" ? settings.now : toWallClock(settings.now, zone);
}
