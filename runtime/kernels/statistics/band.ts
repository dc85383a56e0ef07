/** One pass that copies out the few values near a rank is several times quicker than partitioning all of them. */
import { resized } from "../../columns/storage.js";
import { OrderStatistics } from "./order-statistics.js";

/** All the values between two bounds. */
export interface Band {
  /** How many values are less than any of these. */
  readonly below: number;
  readonly ordered: OrderStatistics;
}

const DRAWS = 16_384;
/** Four standard deviations of a rank among the draws. */
const MARGIN = 2 * Math.sqrt(DRAWS);

const BLOCK_VALUES = 2 ** 12;

/** A band that very likely holds the value at this fraction of the order. */
export function bandAround(fraction: number, values: Float64Array): Band {
  const draws = new Float64Array(DRAWS);
  for (let index = 0; index < DRAWS; index++) {
    draws[index] = values[Math.floor(((index + Math.random()) * (values.length - 1)) / DRAWS)];
  }
  draws.sort();
  const middle = Math.floor(fraction * DRAWS);
  const sieve = new Sieve(draws[middle - MARGIN] ?? -Infinity, draws[middle + MARGIN] ?? Infinity);
  for (let start = 0; start < values.length; start += BLOCK_VALUES) {
    sieve.add(values.subarray(start, start + BLOCK_VALUES));
  }
  return { below: sieve.below, ordered: new OrderStatistics(sieve.kept, null, sieve.count) };
}

/** NaN is neither below nor kept, as befits the greatest value. With a bound of NaN nothing is kept. */
class Sieve {
  below = 0;
  count = 0;
  kept = new Float64Array(0);

  constructor(
    private readonly low: number,
    private readonly high: number,
  ) {}

  /** No branch depends on a value. */
  add(values: Float64Array): void {
    const needed = this.count + values.length;
    if (needed > this.kept.length) this.kept = resized(this.kept, 2 * needed);
    const { low, high, kept } = this;
    let { below, count } = this;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      kept[count] = value;
      below += +(value < low);
      count += +(value >= low) & +(value <= high);
    }
    this.below = below;
    this.count = count;
  }
}
