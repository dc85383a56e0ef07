/** Generated code for dates and timestamps. A timestamp that is held as a number never becomes a bigint here. */
import { code, term } from "../../../codegen/code.js";
import {
  add,
  fromNumber,
  integerConstant,
  isOutside,
  multiply,
  narrowTo,
  rangeOf,
} from "../../../codegen/integers.js";
import { named, type Operand } from "../../../codegen/operand.js";
import { type Range, signedRange } from "../../../codegen/range.js";
import {
  floorDivide,
  MICROS_PER_SECOND,
  SECONDS_PER_DAY,
  secondsOf,
} from "../../../runtime/scalars/datetime/micros.js";
import { MAX_OFFSET_SECONDS, type Zone } from "../../../runtime/scalars/datetime/zones.js";
import type { DataType } from "../../types/data-type.js";
import type { Implementation, InlineSite } from "../../expressions/declaration.js";

/** The `helpers` that the functions of this file need. */
export function zoneHelpers(zone: Zone): Record<string, unknown> {
  return { zone, secondsOf };
}

function dividedRange({ min, max }: Range, divisor: bigint): Range {
  return { min: floorDivide(min, divisor), max: floorDivide(max, divisor) };
}

/** Divides an operand that is held as a number, rounding down. */
export function floorQuotient(operand: Operand, divisor: number): Operand {
  const range = dividedRange(rangeOf(operand), BigInt(divisor));
  return divisor === 1 ? operand : fromNumber(code`Math.floor(${operand.value} / ${divisor})`, range);
}

/** What `floorQuotient` leaves, which is never negative. It avoids `%`, which is slow on doubles. */
export function floorRemainder({ builder }: InlineSite, operand: Operand, divisor: number): Operand {
  const { value } = named(builder, "dividend", operand);
  return fromNumber(term`${value} - Math.floor(${value} / ${divisor}) * ${divisor}`, {
    min: 0n,
    max: BigInt(divisor - 1),
  });
}

export function plusConstant(operand: Operand, constant: number | bigint): Operand {
  return BigInt(constant) === 0n ? operand : add(operand, integerConstant(BigInt(constant)));
}

export function timesConstant(operand: Operand, constant: number | bigint): Operand {
  return BigInt(constant) === 1n ? operand : multiply(operand, integerConstant(BigInt(constant)));
}

export function epochSeconds(site: InlineSite, timestamp: Operand): Operand {
  if (rangeOf(timestamp).kind === "number") return floorQuotient(timestamp, 1e6);
  const range = dividedRange(rangeOf(timestamp), MICROS_PER_SECOND);
  return fromNumber(code`${site.helper("secondsOf")}(${timestamp.value})`, range);
}

function widenedByAnyOffset({ min, max }: Range): Range {
  return { min: min - BigInt(MAX_OFFSET_SECONDS), max: max + BigInt(MAX_OFFSET_SECONDS) };
}

export function localSeconds(site: InlineSite, timestamp: Operand, zone: Zone): Operand {
  const seconds = epochSeconds(site, timestamp);
  if (zone.fixedOffset !== undefined) return plusConstant(seconds, zone.fixedOffset);
  const local = code`${site.helper("zone")}.toLocal(${seconds.value})`;
  return fromNumber(local, widenedByAnyOffset(rangeOf(seconds)));
}

export function localDate(site: InlineSite, timestamp: Operand, zone: Zone): Operand {
  return floorQuotient(localSeconds(site, timestamp, zone), SECONDS_PER_DAY);
}

/** The timestamp at which a day starts in the zone. */
export function localMidnight(site: InlineSite, date: Operand, zone: Zone): Operand {
  const local = timesConstant(date, SECONDS_PER_DAY);
  const seconds =
    zone.fixedOffset === undefined
      ? fromNumber(code`${site.helper("zone")}.toEpoch(${local.value})`, widenedByAnyOffset(rangeOf(local)))
      : plusConstant(local, -zone.fixedOffset);
  return checkedBits(site, timesConstant(seconds, MICROS_PER_SECOND), 64);
}

/** Raises the implementation's error where the result does not fit. */
export function checkedBits(site: InlineSite, result: Operand, bits: number): Operand {
  const exact = named(site.builder, "exact", result);
  site.failWhen(isOutside(exact, signedRange(bits)), site.operands);
  return narrowTo(exact, signedRange(bits));
}

/** The same integer under another type. */
export function reinterpreted(returns: DataType): Implementation {
  return { returns, evaluate: (value: number | bigint) => value, generate: ({ operands }) => operands[0] };
}
