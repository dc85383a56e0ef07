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
  if (left === right) return true;
  return (
    !settings.caseSensitive && left.length === right.length && left.toLowerCase() === right.toLowerCase()
  );
}
