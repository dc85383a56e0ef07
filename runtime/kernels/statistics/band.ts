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

/** A band that very likely holds the value at this fraction of the order. The `blocks` are of one length. */
export function bandAround(fraction: number, blocks: readonly Float64Array[], rest: Float64Array): Band {
  const draws = new Float64Array(DRAWS);
  for (let index = 0; index < DRAWS; index++) {
    const block = blocks[Math.floor((index * blocks.length) / DRAWS)];
    draws[index] = block[Math.floor(Math.random() * block.length)];
  }
  draws.sort();
  const middle = Math.floor(fraction * DRAWS);
  const sieve = new Sieve(draws[middle - MARGIN] ?? -Infinity, draws[middle + MARGIN] ?? Infinity);
  for (const block of blocks) sieve.add(block);
  sieve.add(rest);
  return { below: sieve.below, ordered: new OrderStatistics(sieve.kept.subarray(0, sieve.count), null) };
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
