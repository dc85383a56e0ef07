/** The present moment, which is the same for every row of a query. */
import { dateOfTimestamp, toWallClock } from "../../../runtime/scalars/datetime/timestamps.js";
import type { NonNullValue } from "../../../runtime/values.js";
import { type DataType, DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../types/data-type.js";
import { type Implementation, scalar } from "../../expressions/declaration.js";
import { sessionZone } from "../../types/session-zone.js";

function always(value: NonNullValue, returns: DataType): Implementation {
  return { returns, evaluate: () => value };
}

export const currentTimestamp = scalar({
  name: "current_timestamp",
  aliases: ["now"],
  doc: "The moment at which the query started.",
  examples: [["current_timestamp() = now()", "true"]],
  bareNames: ["current_timestamp"],
  parameters: {},
  volatility: "query",
  bind: ({ settings }) => always(settings.now, TIMESTAMP),
});

export const currentDate = scalar({
  name: "current_date",
  aliases: ["curdate"],
  doc: "The date on which the query started, in the session's time zone.",
  examples: [["current_date() = CAST(now() AS DATE)", "true"]],
  bareNames: ["current_date"],
  parameters: {},
  volatility: "query",
  format: () => "current_date()",
  bind: ({ settings }) => always(dateOfTimestamp(settings.now, sessionZone(settings)), DATE),
});

export const localtimestamp = scalar({
  name: "localtimestamp",
  doc: "What the clock of the session's time zone showed when the query started, as a TIMESTAMP_NTZ.",
  examples: [["localtimestamp() = CAST(now() AS TIMESTAMP_NTZ)", "true"]],
  parameters: {},
  volatility: "query",
  bind: ({ settings }) => always(toWallClock(settings.now, sessionZone(settings)), TIMESTAMP_NTZ),
});

export const currentTimezone = scalar({
  name: "current_timezone",
  doc: "The session's time zone.",
  examples: [["current_timezone()", "UTC"]],
  foldsLate: true,
  parameters: {},
  bind: ({ settings }) => always(settings.timeZone, STRING),
});
