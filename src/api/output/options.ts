/**
 * How SQL values become JavaScript values. NULL is `null` in every mode.
 *
 * - `"exact"` loses nothing: BIGINT is a bigint, and decimals, dates, times and intervals are value classes.
 * - `"plain"` uses numbers and `Date`s. A BIGINT that no number equals is an error.
 * - `"json"` is safe for `JSON.stringify`: strings where a number would be wrong, and pairs for a map.
 * - `"text"` is what the `spark-sql` shell prints.
 */
export type ValueMode = "exact" | "plain" | "json" | "text";

/** What every call that runs a query accepts. */
export interface ActionOptions {
  /** Cancels the query, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** @internal Reports the share of the input, from 0 to 1, that has been read. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** The form of a query's rows. */
export interface CollectOptions extends ActionOptions {
  /** `"objects"` by default. There a column name that repeats gets a suffix: `id`, then `id_1`. */
  readonly rows?: "objects" | "arrays" | undefined;
  /** `"exact"` by default. */
  readonly values?: ValueMode | undefined;
}

/** A row as an object, by column name. */
export type Row = Record<string, unknown>;
