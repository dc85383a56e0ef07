/** Dates and timestamps to and from counts since 1970. */
import { floorQuotient } from "../../../codegen/division.js";
import { timesConstant } from "../../../codegen/integers.js";
import { QueryError } from "../../../runtime/errors.js";
import { checkedMicros, floorDivide, MICROS_PER_SECOND } from "../../../runtime/scalars/datetime/micros.js";
import { formatDecimal, powerOfTen } from "../../../runtime/scalars/numbers/decimal.js";
import { type Implementation, scalar, type ScalarDeclaration } from "../../expressions/declaration.js";
import { exactly, INTEGRAL, NUMERIC } from "../../expressions/parameters.js";
import { DATE, INT, LONG, TIMESTAMP } from "../../types/data-type.js";
import { isFloating } from "../../types/type-traits.js";
import { checkedBits, reinterpreted } from "./inline.js";
import { doubleToTimestamp, doubleToTimestampInline } from "./numeric-casts.js";

export const unixDate = scalar({
  name: "unix_date",
  doc: "The days from 1970-01-01 to a date.",
  examples: [["unix_date(DATE '1969-12-25')", "-7"]],
  parameters: { date: exactly(DATE) },
  ...reinterpreted(INT),
});

export const dateFromUnixDate = scalar({
  name: "date_from_unix_date",
  doc: "The date a number of days after 1970-01-01.",
  examples: [["date_from_unix_date(365)", "1971-01-01"]],
  parameters: { days: INT },
  ...reinterpreted(DATE),
});

function countSinceEpoch(name: string, units: string, size: number, example: string): ScalarDeclaration {
  const divisor = BigInt(size);
  return scalar({
    name,
    doc: `The whole ${units} from 1970-01-01 00:00:00 UTC to a timestamp.`,
    examples: [[`${name}(TIMESTAMP '1970-01-01 00:01:00.5 UTC')`, example]],
    parameters: { timestamp: exactly(TIMESTAMP) },
    returns: LONG,
    evaluate: (micros: bigint) => floorDivide(micros, divisor),
    generate: ({ builder, operands: [micros] }) => floorQuotient(builder, micros, size),
  });
}

export const unixSeconds = countSinceEpoch("unix_seconds", "seconds", 1e6, "60");
export const unixMillis = countSinceEpoch("unix_millis", "milliseconds", 1000, "60500");
export const unixMicros = countSinceEpoch("unix_micros", "microseconds", 1, "60500000");

function fromCount(size: bigint): Implementation {
  return {
    returns: TIMESTAMP,
    evaluate: (count: number | bigint) => checkedMicros(BigInt(count) * size),
    generate: (site) => checkedBits(site, timesConstant(site.builder, site.operands[0], size), 64),
  };
}

function fromDecimalSeconds(unscaled: bigint, scale: number): bigint {
  const scaled = unscaled * MICROS_PER_SECOND;
  if (scaled % powerOfTen(scale) === 0n) return checkedMicros(scaled / powerOfTen(scale));
  throw new QueryError(
    "ARITHMETIC_OVERFLOW",
    `${formatDecimal(unscaled, scale)} seconds are not a whole number of microseconds.`,
  );
}

export const timestampSeconds = scalar({
  name: "timestamp_seconds",
  doc: "The timestamp a number of seconds, which may have a fraction, after 1970-01-01 00:00:00 UTC.",
  examples: [["timestamp_seconds(86400.5)", "1970-01-02 00:00:00.5"]],
  parameters: { seconds: exactly(NUMERIC) },
  bind: ({ types: [type] }) => {
    if (isFloating(type)) {
      return {
        returns: TIMESTAMP,
        nullable: true,
        evaluate: (seconds: number) => doubleToTimestamp(seconds, false),
        generate: doubleToTimestampInline,
      };
    }
    if (type.kind !== "decimal") return fromCount(MICROS_PER_SECOND);
    if (type.scale <= 6) return fromCount(powerOfTen(6 - type.scale));
    return { returns: TIMESTAMP, evaluate: (unscaled: bigint) => fromDecimalSeconds(unscaled, type.scale) };
  },
});

export const timestampMillis = scalar({
  name: "timestamp_millis",
  doc: "The timestamp a number of milliseconds after 1970-01-01 00:00:00 UTC.",
  examples: [["timestamp_millis(-1)", "1969-12-31 23:59:59.999"]],
  parameters: { milliseconds: exactly(INTEGRAL) },
  ...fromCount(1000n),
});

export const timestampMicros = scalar({
  name: "timestamp_micros",
  doc: "The timestamp a number of microseconds after 1970-01-01 00:00:00 UTC.",
  examples: [["timestamp_micros(1500000)", "1970-01-01 00:00:01.5"]],
  parameters: { microseconds: exactly(INTEGRAL) },
  ...fromCount(1n),
});
