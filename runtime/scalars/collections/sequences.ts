import { MICROS_PER_DAY } from "../datetime/micros.js";
import { addInterval, dateOfTimestamp, startOfDay } from "../datetime/timestamps.js";
import type { Zone } from "../datetime/zones.js";
import { QueryError } from "../../errors.js";
import type { CalendarInterval } from "../../values.js";
import { checkArrayLength } from "./limits.js";

const SHORTEST_MONTH = 28;

function stepCount(start: bigint, stop: bigint, step: bigint): bigint {
  if (start === stop) return 0n;
  if (step === 0n || start < stop !== step > 0n) {
    throw new QueryError(
      "_LEGACY_ERROR_TEMP_3243",
      `The step of \`sequence\` must be ${start < stop ? "positive" : "negative"} to lead from its start to its stop.`,
    );
  }
  return (stop - start) / step;
}

function checkedLength(start: bigint, stop: bigint, step: bigint): number {
  const length = Number(stepCount(start, stop, step)) + 1;
  checkArrayLength(length, "sequence", "PARAMETER");
  return length;
}

export function intSequence(start: number, stop: number, step = start <= stop ? 1 : -1): number[] {
  const elements = new Array<number>(checkedLength(BigInt(start), BigInt(stop), BigInt(step)));
  for (let index = 0; index < elements.length; index++) elements[index] = start + index * step;
  return elements;
}

export function longSequence(start: bigint, stop: bigint, step = start <= stop ? 1n : -1n): bigint[] {
  const elements = new Array<bigint>(checkedLength(start, stop, step));
  for (let index = 0, next = start; index < elements.length; index++, next += step) elements[index] = next;
  return elements;
}

function oneDayTowards<Point>(start: Point, stop: Point): CalendarInterval {
  return { months: 0, days: start <= stop ? 1 : -1, microseconds: 0n };
}

/** Each element is a multiple of the step away from the start, so a short month shortens no later one. */
export function timestampSequence(
  start: bigint,
  stop: bigint,
  zone: Zone,
  { months, days, microseconds } = oneDayTowards(start, stop),
): bigint[] {
  const roughStep = BigInt(months * SHORTEST_MONTH + days) * MICROS_PER_DAY + microseconds;
  if ((months === 0 && days === 0) || roughStep === 0n) return longSequence(start, stop, roughStep);
  checkedLength(start, stop, roughStep);

  const elements: bigint[] = [];
  for (let next = start; roughStep > 0n ? next <= stop : next >= stop;) {
    const count = elements.push(next);
    const distance = {
      months: months * count,
      days: days * count,
      microseconds: microseconds * BigInt(count),
    };
    next = addInterval(start, distance, zone);
  }
  return elements;
}

export function dateSequence(
  start: number,
  stop: number,
  zone: Zone,
  step = oneDayTowards(start, stop),
): number[] {
  if (step.months === 0 && step.days === 0) {
    throw new QueryError("_LEGACY_ERROR_TEMP_3242", "A `sequence` of dates needs a step of at least a day.");
  }
  if (step.months === 0 && step.microseconds === 0n) return intSequence(start, stop, step.days);
  const instants = timestampSequence(startOfDay(start, zone), startOfDay(stop, zone), zone, step);
  return instants.map((instant) => dateOfTimestamp(instant, zone));
}
