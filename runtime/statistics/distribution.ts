/** Exact percentiles, from how often each value occurs. */
import { checkDistinctCount } from "../collections/limits.js";

export type Frequencies = Map<number, number>;

export function addFrequency(frequencies: Frequencies, value: number, times: number): Frequencies {
  const earlier = frequencies.get(value);
  if (earlier === undefined) checkDistinctCount(frequencies.size + 1);
  return frequencies.set(value, (earlier ?? 0) + times);
}

export function mergeFrequencies(frequencies: Frequencies, other: Frequencies): Frequencies {
  for (const [value, times] of other) addFrequency(frequencies, value, times);
  return frequencies;
}

/** The values in order, as if each were written out as often as it occurs. */
export class Distribution {
  private readonly values: Float64Array;
  /** For each distinct value, how many values come up to and including it. */
  private readonly ranks: Float64Array;
  private readonly total: number;

  constructor(frequencies: Frequencies, ascending: boolean) {
    this.values = Float64Array.from(frequencies.keys()).sort();
    if (!ascending) this.values.reverse();
    let total = 0;
    this.ranks = this.values.map((value) => (total += frequencies.get(value) ?? 0));
    this.total = total;
  }

  /** Interpolates between the two values on either side of the fraction. */
  continuous(fraction: number): number {
    const position = (this.total - 1) * fraction;
    const below = Math.floor(position);
    const above = Math.ceil(position);
    const lower = this.valueOfRank(below + 1);
    const upper = this.valueOfRank(above + 1);
    return lower === upper ? lower : (above - position) * lower + (position - below) * upper;
  }

  /** The first value at which the cumulative share reaches the fraction. */
  discrete(fraction: number): number {
    return this.valueOfRank(Math.ceil(this.total * fraction));
  }

  private valueOfRank(rank: number): number {
    let low = 0;
    let high = this.ranks.length - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.ranks[middle] < rank) low = middle + 1;
      else high = middle;
    }
    return this.values[low];
  }
}
