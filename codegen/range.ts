import { INT_MAX, INT_MIN, LONG_MAX, LONG_MIN } from "../runtime/values.js";

/** Bounds on an integer, both included. */
export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

export const INT32_RANGE: Range = { min: BigInt(INT_MIN), max: BigInt(INT_MAX) };
export const INT64_RANGE: Range = { min: LONG_MIN, max: LONG_MAX };
/** The integers that a double holds exactly. */
export const SAFE_RANGE: Range = {
  min: BigInt(Number.MIN_SAFE_INTEGER),
  max: BigInt(Number.MAX_SAFE_INTEGER),
};

export function signedRange(bits: number): Range {
  const half = 1n << BigInt(bits - 1);
  return { min: -half, max: half - 1n };
}

export function rangeOver(values: readonly bigint[]): Range {
  let min = values[0];
  let max = min;
  for (const value of values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max };
}

export function within(inner: Range, outer: Range): boolean {
  return inner.min >= outer.min && inner.max <= outer.max;
}

export function includes(range: Range, value: bigint): boolean {
  return range.min <= value && value <= range.max;
}

export function union(ranges: readonly Range[]): Range {
  return rangeOver([...ranges.map(({ min }) => min), ...ranges.map(({ max }) => max)]);
}

/** What is left of `range` inside `bounds`; where nothing is, the nearest bound, so that it is never empty. */
export function clamp(range: Range, bounds: Range): Range {
  const inside = (value: bigint): bigint => {
    if (value < bounds.min) return bounds.min;
    return value > bounds.max ? bounds.max : value;
  };
  return { min: inside(range.min), max: inside(range.max) };
}

export function magnitude({ min, max }: Range): bigint {
  return -min > max ? -min : max;
}

/** The range of an operation that takes its extremes at the corners, as +, - and * do. */
export function atCorners(left: Range, right: Range, operation: (a: bigint, b: bigint) => bigint): Range {
  return rangeOver([
    operation(left.min, right.min),
    operation(left.min, right.max),
    operation(left.max, right.min),
    operation(left.max, right.max),
  ]);
}

/** The fewest two's-complement bits that hold the range. */
export function signedBits({ min, max }: Range): number {
  const largest = ~min > max ? ~min : max;
  return largest <= 0n ? 1 : largest.toString(2).length + 1;
}
