import { Literal } from "../../expressions/literal.js";
import type { Settings } from "../../types/settings.js";
import type { Decimal } from "../values/decimal.js";
import type {
  CalendarInterval,
  DayTimeInterval,
  Instant,
  LocalDate,
  LocalDateTime,
  YearMonthInterval,
} from "../values/temporal.js";
import { importerOf } from "./importers.js";
import { inferType } from "./infer-type.js";
import type { TypedArray } from "./typed-arrays.js";

/**
 * A JavaScript value that has a SQL type. A whole number is INT if it fits, else BIGINT if it is safe; any other
 * is DOUBLE. A bigint is BIGINT, a `Date` TIMESTAMP, a `Uint8Array` BINARY, and an object a STRUCT.
 */
export type LiteralValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | Date
  | Decimal
  | LocalDate
  | Instant
  | LocalDateTime
  | YearMonthInterval
  | DayTimeInterval
  | CalendarInterval
  | TypedArray
  | readonly LiteralValue[]
  | ReadonlyMap<LiteralValue, LiteralValue>
  | { readonly [field: string]: LiteralValue };

/** @internal */
export function literalOf(value: unknown, place: string, settings: Settings, isParameter = false): Literal {
  const type = inferType([value], place);
  return new Literal(importerOf(type, true, { settings, place })(value), type, isParameter);
}
