/** Exact percentiles: values are collected as they come, and only the ranks that are asked for are found. */
import { compareNumbers } from "../../ordering.js";
import { checkDistinctCount } from "../../scalars/collections/limits.js";
import { type Band, bandAround } from "./band.js";
import { OrderStatistics } from "./order-statistics.js";

/** Plain data, so that it can be posted between threads. A block never changes, so samples may share one. */
export interface Sample {
  /** A plain array is the cheapest for the many groups that stay small. */
  readonly recent: number[];
  readonly blocks: Float64Array[];
  /** Values that came with a frequency, or that repeat so often that counting them saves memory. */
  frequencies: Map<number, number> | null;
}

const BLOCK_VALUES = 2048;
const PROBED_VALUES = 64;
/** Fewer values are simply sorted. */
const MIN_PARTITIONED_VALUES = 24;
/** A large sample is searched in bands, until ordering all of it costs less than further bands would. */
const MIN_BANDED_VALUES = 2 ** 19;
const MAX_BANDS = 5;

export function emptySample(): Sample {
  return { recent: [], blocks: [], frequencies: null };
}

export function isEmptySample({ recent, blocks, frequencies }: Sample): boolean {
  return recent.length === 0 && blocks.length === 0 && frequencies === null;
}

export function addValue(sample: Sample, value: number): Sample {
  if (sample.recent.push(value) === BLOCK_VALUES) closeBlock(sample);
  return sample;
}

export function addFrequency(sample: Sample, value: number, times: number): Sample {
  const frequencies = (sample.frequencies ??= new Map<number, number>());
  const earlier = frequencies.get(value);
  if (earlier === undefined) checkDistinctCount(frequencies.size + 1);
  frequencies.set(value, (earlier ?? 0) + times);
  return sample;
}

function closeBlock(sample: Sample): void {
  const { recent } = sample;
  const repeats = new Set(recent.slice(0, PROBED_VALUES)).size <= PROBED_VALUES / 2;
  if (repeats) for (const value of recent) addFrequency(sample, value, 1);
  else sample.blocks.push(new Float64Array(recent));
  recent.length = 0;
}

export function mergeSamples(sample: Sample, other: Sample): Sample {
  for (const value of other.recent) addValue(sample, value);
  for (const block of other.blocks) sample.blocks.push(block);
  for (const [value, times] of other.frequencies ?? []) addFrequency(sample, value, times);
  return sample;
}

/** Values in order, as if each were written out as often as it occurs. NaN is the greatest. */
export interface Ranked {
  readonly total: number;
  at(rank: number): number;
}

export class Distribution {
  private readonly total: number;

  constructor(
    private readonly ranked: Ranked,
    private readonly ascending: boolean,
  ) {
    this.total = ranked.total;
  }

  /** Interpolates between the two values on either side of the fraction. */
  continuous(fraction: number): number {
    const position = (this.total - 1) * fraction;
    const below = Math.floor(position);
    const above = Math.ceil(position);
    const lower = this.valueAt(below);
    const upper = this.valueAt(above);
    return lower === upper ? lower : (above - position) * lower + (position - below) * upper;
  }

  /** The first value at which the cumulative share reaches the fraction. */
  discrete(fraction: number): number {
    return this.valueAt(Math.max(0, Math.ceil(this.total * fraction) - 1));
  }

  private valueAt(index: number): number {
    // Adding 0 turns -0 into 0.
    return this.ranked.at(this.ascending ? index : this.total - 1 - index) + 0;
  }
}

export function rankedSample({ recent, blocks, frequencies }: Sample): Ranked {
  const singles = blocks.length * BLOCK_VALUES + recent.length;
  const values = new Float64Array(singles + (frequencies?.size ?? 0));
  blocks.forEach((block, index) => values.set(block, index * BLOCK_VALUES));
  values.set(recent, singles - recent.length);
  const weights = frequencies && new Float64Array(values.length).fill(1);
  if (frequencies !== null) {
    values.set([...frequencies.keys()], singles);
    weights?.set([...frequencies.values()], singles);
  }
  return rankedValues(values, weights, values.length);
}

/** For the first `length` values, which it reorders. Without `weights`, each occurs once. */
export function rankedValues(values: Float64Array, weights: Float64Array | null, length: number): Ranked {
  if (weights === null && length < MIN_PARTITIONED_VALUES) return new FewValues(values, length);
  if (weights === null && length >= MIN_BANDED_VALUES) return new BandedValues(values.subarray(0, length));
  return new OrderStatistics(values, weights, length);
}

class FewValues implements Ranked {
  constructor(
    private readonly values: Float64Array,
    readonly total: number,
  ) {
    for (let next = 1; next < total; next++) {
      const value = values[next];
      let place = next;
      for (; place > 0 && compareNumbers(values[place - 1], value) > 0; place--) {
        values[place] = values[place - 1];
      }
      values[place] = value;
    }
  }

  at(rank: number): number {
    return this.values[rank];
  }
}

class BandedValues implements Ranked {
  readonly total: number;
  private readonly bands: Band[] = [];
  private whole: OrderStatistics | undefined = undefined;

  constructor(private readonly values: Float64Array) {
    this.total = values.length;
  }

  at(rank: number): number {
    const band = this.whole === undefined ? this.bandWith(rank) : undefined;
    if (band !== undefined) return band.ordered.at(rank - band.below);
    return (this.whole ??= new OrderStatistics(this.values, null, this.total)).at(rank);
  }

  private bandWith(rank: number): Band | undefined {
    const { bands, values, total } = this;
    const holdsRank = ({ below, ordered }: Band): boolean => rank >= below && rank < below + ordered.total;
    if (!bands.some(holdsRank) && bands.length < MAX_BANDS) bands.push(bandAround(rank / total, values));
    return bands.find(holdsRank);
  }
}
