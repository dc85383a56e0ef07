/** A session's configuration at one moment. Plain data: expressions keep it, and workers receive it. */
export interface Settings {
  readonly ansi: boolean;
  readonly timeZone: string;
  readonly caseSensitive: boolean;
  /** When the query started, in microseconds since 1970: the one "now" that all its rows see. */
  readonly now: bigint;
  /** The catalog's current database, where there is a catalog. */
  readonly database?: string;
  /** Every key that was set, for the rarer ones that have no field here. */
  readonly entries: ReadonlyMap<string, string>;
}

export function createSettings(entries: ReadonlyMap<string, string> = new Map()): Settings {
  return {
    ansi: booleanEntry(entries, "spark.sql.ansi.enabled", true),
    timeZone: entries.get("spark.sql.session.timeZone") ?? "UTC",
    caseSensitive: booleanEntry(entries, "spark.sql.caseSensitive", false),
    now: BigInt(Date.now()) * 1000n,
    entries: new Map(entries),
  };
}

export function booleanEntry(entries: ReadonlyMap<string, string>, key: string, fallback: boolean): boolean {
  const text = entries.get(key);
  return text === undefined ? fallback : text.trim().toLowerCase() === "true";
}

/** Whether two identifiers name the same thing. */
export function namesMatch(left: string, right: string, settings: Settings): boolean {
  if (left.length !== right.length || endDifferently(left, right)) return false;
  return left === right || (!settings.caseSensitive && left.toLowerCase() === right.toLowerCase());
}

const ASCII_CASE_BIT = 0x20;

/** Tells most of a wide table's names apart, such as numbered ones, without making a string. */
function endDifferently(left: string, right: string): boolean {
  for (let index = left.length - 1; index >= 0; index--) {
    const first = left.charCodeAt(index);
    const second = right.charCodeAt(index);
    if ((first | second) > 0x7f) return false;
    if ((first | ASCII_CASE_BIT) !== (second | ASCII_CASE_BIT)) return true;
  }
  return false;
}
