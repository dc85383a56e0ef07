/** Generated code for dates and timestamps. A timestamp that is held as a number never becomes a bigint here. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, type Code, invoke } from "../../../codegen/code.js";
import { floorQuotient, floorRemainder } from "../../../codegen/division.js";
import {
  fromNumber,
  integerConstant,
  isOutside,
  narrowTo,
  plusConstant,
  rangeOf,
  timesConstant,
} from "../../../codegen/integers.js";
import { named, type Operand } from "../../../codegen/operand.js";
import { type Range, signedRange } from "../../../codegen/range.js";
import { MICROS_PER_SECOND, SECONDS_PER_DAY } from "../../../runtime/scalars/datetime/micros.js";
import { MAX_OFFSET_SECONDS, type Zone } from "../../../runtime/scalars/datetime/zones.js";
import type { Implementation, InlineSite } from "../../expressions/declaration.js";
import type { DataType } from "../../types/data-type.js";

/** The `helpers` that the functions of this file need. */
export function zoneHelpers(zone: Zone): Record<string, unknown> {
  return { zone };
}

export function epochSeconds({ builder }: InlineSite, timestamp: Operand): Operand {
  return floorQuotient(builder, timestamp, MICROS_PER_SECOND);
}

/** What `epochSeconds` leaves. */
export function microsOfSecond(builder: CodeBuilder, timestamp: Operand): Operand {
  return floorRemainder(builder, timestamp, integerConstant(MICROS_PER_SECOND));
}

/** A call of a `PatternPrinter`. */
export function printByPattern(site: InlineSite, printer: Code, result: Code, timestamp: Operand): Code {
  const micros = named(site.builder, "micros", timestamp);
  const parts = [epochSeconds(site, micros).value, microsOfSecond(site.builder, micros).value];
  return invoke(code`${printer}.append`, result, ...parts);
}

function widenedByAnyOffset({ min, max }: Range): Range {
  return { min: min - BigInt(MAX_OFFSET_SECONDS), max: max + BigInt(MAX_OFFSET_SECONDS) };
}

export function localSeconds(site: InlineSite, timestamp: Operand, zone: Zone): Operand {
  const seconds = epochSeconds(site, timestamp);
  if (zone.fixedOffset !== undefined) return plusConstant(site.builder, seconds, zone.fixedOffset);
  const local = code`${site.helper("zone")}.toLocal(${seconds.value})`;
  return fromNumber(local, widenedByAnyOffset(rangeOf(seconds)));
}

export function localDate(site: InlineSite, timestamp: Operand, zone: Zone): Operand {
  return floorQuotient(site.builder, localSeconds(site, timestamp, zone), SECONDS_PER_DAY);
}

/** The timestamp at which a day starts in the zone. */
export function localMidnight(site: InlineSite, date: Operand, zone: Zone): Operand {
  const local = timesConstant(site.builder, date, SECONDS_PER_DAY);
  const seconds =
    zone.fixedOffset === undefined
      ? fromNumber(code`${site.helper("zone")}.toEpoch(${local.value})`, widenedByAnyOffset(rangeOf(local)))
      : plusConstant(site.builder, local, -zone.fixedOffset);
  return checkedBits(site, timesConstant(site.builder, seconds, MICROS_PER_SECOND), 64);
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
