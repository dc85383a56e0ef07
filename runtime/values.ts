/**
 * Exact values: what the interpreter computes with, and what every runtime function takes and returns.
 * They are plain data, so they can be posted to a worker, and they are never changed once made.
 *
 * | SQL type                                             | Value                                  |
 * | ---------------------------------------------------- | -------------------------------------- |
 * | BOOLEAN                                              | boolean                                |
 * | TINYINT, SMALLINT, INT                               | number, never -0                       |
 * | DATE, year-month interval                            | number of days since 1970, or months   |
 * | FLOAT, DOUBLE                                        | number (a FLOAT after `Math.fround`)   |
 * | BIGINT, DECIMAL                                      | bigint (a DECIMAL unscaled)            |
 * | TIMESTAMP, TIMESTAMP_NTZ, day-time interval          | bigint of microseconds                 |
 * | STRING, BINARY                                       | string, Uint8Array                     |
 * | ARRAY, STRUCT                                        | array (a STRUCT in field order)        |
 * | MAP, calendar interval                               | `MapValue`, `CalendarInterval`         |
 */
export type Value = NonNullValue | null;

export type NonNullValue =
  boolean | number | bigint | string | Uint8Array | ArrayValue | MapValue | CalendarInterval;

export type ArrayValue = readonly Value[];

export interface MapValue {
  readonly keys: ArrayValue;
  readonly values: ArrayValue;
}

export interface CalendarInterval {
  readonly months: number;
  readonly days: number;
  readonly microseconds: bigint;
}

/** The JavaScript type of a SQL type's exact values: an "int" is a whole number, a "long" a bigint. */
export type ValueKind = "boolean" | "int" | "long" | "float" | "string" | "object";

export const INT_MIN = -0x8000_0000;
export const INT_MAX = 0x7fff_ffff;
export const LONG_MIN = -(2n ** 63n);
export const LONG_MAX = 2n ** 63n - 1n;
