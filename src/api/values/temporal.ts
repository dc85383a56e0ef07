/** Dates, times and intervals as `collect()` gives them. A `Date` would lose microseconds and distant years. */
import {
  formatIsoDayTime,
  formatIsoInterval,
  formatIsoYearMonth,
} from "../../../runtime/scalars/datetime/interval-format.js";
import { formatDate, formatIsoTimestamp } from "../../../runtime/scalars/datetime/iso-format.js";
import { floorDivide, SECONDS_PER_DAY } from "../../../runtime/scalars/datetime/micros.js";
import { UTC } from "../../../runtime/scalars/datetime/zones.js";
import { QueryError } from "../../../runtime/errors.js";

/** @internal */
export const MILLIS_PER_DAY = SECONDS_PER_DAY * 1000;

export abstract class TemporalValue {
  /** The value in ISO 8601. */
  abstract toString(): string;

  /** The same as `toString()`. */
  toJSON(): string {
    return this.toString();
  }
}

function dateAt(millis: number, value: TemporalValue): Date {
  const date = new Date(millis);
  if (!Number.isNaN(date.getTime())) return date;
  throw new QueryError("DATETIME_OVERFLOW", `${value} lies beyond the range of a JavaScript Date.`);
}

/** A DATE: `2024-02-29`. */
export class LocalDate extends TemporalValue {
  /** @param epochDay Days since 1970-01-01. */
  constructor(readonly epochDay: number) {
    super();
  }

  /** Midnight in UTC on this day. */
  toDate(): Date {
    return dateAt(this.epochDay * MILLIS_PER_DAY, this);
  }

  toString(): string {
    return formatDate(this.epochDay);
  }
}

abstract class TimestampValue extends TemporalValue {
  /** @param epochMicroseconds Microseconds since 1970-01-01T00:00:00. */
  constructor(readonly epochMicroseconds: bigint) {
    super();
  }

  /** The `Date` whose UTC fields are this value's, rounded down to a millisecond. */
  toDate(): Date {
    return dateAt(Number(floorDivide(this.epochMicroseconds, 1000n)), this);
  }
}

/** A TIMESTAMP, which is a point in time: `2024-02-29T13:05:00.25Z`. */
export class Instant extends TimestampValue {
  toString(): string {
    return formatIsoTimestamp(this.epochMicroseconds, UTC);
  }
}

/** A TIMESTAMP_NTZ, which is a reading of a clock in no zone: `2024-02-29T13:05:00.25`. */
export class LocalDateTime extends TimestampValue {
  toString(): string {
    return formatIsoTimestamp(this.epochMicroseconds);
  }
}

/** An interval of years and months: `P1Y2M`. */
export class YearMonthInterval extends TemporalValue {
  constructor(readonly months: number) {
    super();
  }

  toString(): string {
    return formatIsoYearMonth(this.months);
  }
}

/** An interval of days and time: `P1DT2H`. */
export class DayTimeInterval extends TemporalValue {
  constructor(readonly microseconds: bigint) {
    super();
  }

  toString(): string {
    return formatIsoDayTime(this.microseconds);
  }
}

/** The interval that `make_interval` gives, whose three parts do not convert into each other. */
export class CalendarInterval extends TemporalValue {
  constructor(
    readonly months: number,
    readonly days: number,
    readonly microseconds: bigint,
  ) {
    super();
  }

  toString(): string {
    return formatIsoInterval(this);
  }
}
