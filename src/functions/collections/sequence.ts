import {
  dateSequence,
  intSequence,
  longSequence,
  timestampSequence,
} from "../../../runtime/scalars/collections/sequences.js";
import { MICROS_PER_DAY } from "../../../runtime/scalars/datetime/micros.js";
import { UTC, zoneOf } from "../../../runtime/scalars/datetime/zones.js";
import type { ArrayValue, CalendarInterval } from "../../../runtime/values.js";
import { ArrayType, type DataType } from "../../types/data-type.js";
import { isDatetime, isIntegral, isInterval, sameType } from "../../types/type-traits.js";
import { castTo } from "../casts/cast.js";
import { widerCommonType } from "../coercion/common-type.js";
import { type CallSite, scalar } from "../../expressions/declaration.js";
import { ANY, optional } from "../../expressions/parameters.js";
import { generateSequence } from "./building-loops.js";
import { listTypes, mismatch } from "./checks.js";

type IntervalValue = number | bigint | CalendarInterval;

function toCalendarStep(step: IntervalValue | undefined): CalendarInterval | undefined {
  if (typeof step === "number") return { months: step, days: 0, microseconds: 0n };
  if (typeof step !== "bigint") return step;
  return { months: 0, days: Number(step / MICROS_PER_DAY), microseconds: step % MICROS_PER_DAY };
}

function hasValidTypes([start, stop, step]: readonly DataType[]): boolean {
  if (!sameType(start, stop)) return false;
  if (isIntegral(start)) return step === undefined || sameType(start, step);
  return isDatetime(start) && (step === undefined || isInterval(step));
}

function sequenceOf({ types: [{ kind }], settings }: CallSite): (...args: never[]) => ArrayValue {
  if (kind === "long") return longSequence;
  if (kind !== "date" && kind !== "timestamp" && kind !== "timestamp_ntz") return intSequence;
  const zone = kind === "timestamp_ntz" ? UTC : zoneOf(settings.timeZone);
  return kind === "date"
    ? (start: number, stop: number, step?: IntervalValue) =>
        dateSequence(start, stop, zone, toCalendarStep(step))
    : (start: bigint, stop: bigint, step?: IntervalValue) =>
        timestampSequence(start, stop, zone, toCalendarStep(step));
}

export const sequence = scalar({
  name: "sequence",
  doc: "The integers, dates or timestamps from `start` to `stop`, both included. The step defaults to one, or one day, towards `stop`.",
  examples: [
    ["sequence(10, 0, -4)", "[10,6,2]"],
    [
      "sequence(DATE '2024-01-31', DATE '2024-03-31', INTERVAL 1 MONTH)",
      "[2024-01-31,2024-02-29,2024-03-31]",
    ],
  ],
  parameters: { start: ANY, stop: ANY, step: optional(ANY) },
  coerce(args, settings) {
    const types = args.map((arg) => arg.dataType).filter((type) => !isInterval(type));
    const common = widerCommonType(types, settings);
    if (common === undefined) return args;
    return args.map((arg) => (isInterval(arg.dataType) ? arg : castTo(arg, common, settings)));
  },
  bind(call) {
    if (!hasValidTypes(call.types)) {
      throw mismatch(
        "SEQUENCE_WRONG_INPUT_TYPES",
        `\`sequence\` takes integers, or dates or timestamps and an interval, not ${listTypes(call.types)}.`,
      );
    }
    return {
      returns: new ArrayType(call.types[0], false),
      evaluate: sequenceOf(call),
      generate: isIntegral(call.types[0]) ? generateSequence : undefined,
      loops: true,
    };
  },
});
