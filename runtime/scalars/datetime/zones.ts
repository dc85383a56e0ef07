/** Time zones under the ids that Java accepts. "Local" seconds count from 1970 on the zone's wall clock. */
import { QueryError } from "../../errors.js";
import { clockSeconds, SECONDS_PER_DAY } from "./micros.js";
import { ZoneRules } from "./zone-rules.js";

export const MAX_OFFSET_SECONDS = 18 * 3600;

export class Zone {
  /** Seconds ahead of UTC, for a zone whose offset never changes. */
  readonly fixedOffset: number | undefined;

  constructor(
    readonly id: string,
    private readonly rules: ZoneRules | number,
  ) {
    this.fixedOffset = typeof rules === "number" ? rules : undefined;
  }

  offsetAt(epochSeconds: number): number {
    return typeof this.rules === "number" ? this.rules : this.rules.offsetAt(epochSeconds);
  }

  toLocal(epochSeconds: number): number {
    return epochSeconds + this.offsetAt(epochSeconds);
  }

  /**
   * A time that the clocks skipped moves forward by the length of the gap.
   * A time that they showed twice is the earlier one, unless the later has `preferredOffset`.
   */
  toEpoch(localSeconds: number, preferredOffset?: number): number {
    if (typeof this.rules === "number") return localSeconds - this.rules;
    const before = this.offsetAt(localSeconds - SECONDS_PER_DAY);
    const after = this.offsetAt(localSeconds + SECONDS_PER_DAY);
    if (before === after || this.offsetAt(localSeconds - after) !== after) return localSeconds - before;
    const isRepeated = this.offsetAt(localSeconds - before) === before;
    return localSeconds - (isRepeated && preferredOffset !== after ? before : after);
  }
}

export const UTC = new Zone("UTC", 0);

/** The three-letter ids that Java keeps for compatibility. */
const SHORT_IDS = new Map(
  Object.entries({
    ACT: "Australia/Darwin",
    AET: "Australia/Sydney",
    AGT: "America/Argentina/Buenos_Aires",
    ART: "Africa/Cairo",
    AST: "America/Anchorage",
    BET: "America/Sao_Paulo",
    BST: "Asia/Dhaka",
    CAT: "Africa/Harare",
    CNT: "America/St_Johns",
    CST: "America/Chicago",
    CTT: "Asia/Shanghai",
    EAT: "Africa/Addis_Ababa",
    ECT: "Europe/Paris",
    EST: "-05:00",
    HST: "-10:00",
    IET: "America/Indiana/Indianapolis",
    IST: "Asia/Kolkata",
    JST: "Asia/Tokyo",
    MIT: "Pacific/Apia",
    MST: "-07:00",
    NET: "Asia/Yerevan",
    NST: "Pacific/Auckland",
    PLT: "Asia/Karachi",
    PNT: "America/Phoenix",
    PRT: "America/Puerto_Rico",
    PST: "America/Los_Angeles",
    SST: "Pacific/Guadalcanal",
    VST: "Asia/Ho_Chi_Minh",
  }),
);

const UTC_IDS = /^(Z|UT|(Etc\/)?(UTC|GMT))$/;
const OFFSET_ID =
  /^(UTC|GMT|UT)?([+-])(?:(\d\d?)|(\d\d?):(\d\d?)|(\d\d?):(\d\d):(\d\d)|(\d\d)(\d\d)(\d\d)?)$/;
const REGION_ID = /^[A-Z][\w+-]+(\/[A-Z][\w+-]+)*$/;

/** Ids can come from data, so what is remembered of them is bounded. */
const MAX_REMEMBERED_IDS = 4096;
const zonesById = new Map<string, Zone | null>();

export function findZone(id: string): Zone | undefined {
  let zone = zonesById.get(id);
  if (zone === undefined) {
    if (zonesById.size >= MAX_REMEMBERED_IDS) zonesById.clear();
    zone = createZone(SHORT_IDS.get(id) ?? id) ?? null;
    zonesById.set(id, zone);
  }
  return zone ?? undefined;
}

export function zoneOf(id: string): Zone {
  const zone = findZone(id);
  if (zone !== undefined) return zone;
  throw new QueryError(
    "INVALID_TIMEZONE",
    `'${id}' is not a time zone. Use a region such as 'Europe/Paris', or an offset from '-18:00' to '+18:00'.`,
  );
}

function createZone(id: string): Zone | undefined {
  if (UTC_IDS.test(id)) return new Zone(id, 0);
  const match = OFFSET_ID.exec(id);
  if (match === null) return REGION_ID.test(id) ? regionZone(id) : undefined;

  const [, prefix = "", sign, ...digits] = match;
  const [hours, minutes = 0, seconds = 0] = digits.filter(Boolean).map(Number);
  const size = clockSeconds(hours, minutes, seconds);
  if (minutes > 59 || seconds > 59 || size > MAX_OFFSET_SECONDS) return undefined;
  if (size === 0) return new Zone(prefix || "Z", 0);
  const offset = sign === "-" ? -size : size;
  return new Zone(prefix + offsetText(offset), offset);
}

function regionZone(id: string): Zone | undefined {
  try {
    const rules = new ZoneRules(id);
    // Intl ignores case, and Java does not.
    const { canonicalId } = rules;
    return canonicalId !== id && canonicalId.toLowerCase() === id.toLowerCase()
      ? undefined
      : new Zone(id, rules);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** `+05:30`, with seconds where there are any. */
export function offsetText(offset: number): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
  const shown = parts[2] === 0 ? parts.slice(0, 2) : parts;
  return (offset < 0 ? "-" : "+") + shown.map((part) => String(part).padStart(2, "0")).join(":");
}
