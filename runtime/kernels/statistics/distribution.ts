/** Exact percentiles: values are collected as they come, and only the ranks that are asked for are found. */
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
/** A large sample is searched in bands, until ordering all of it costs less than further bands would. */
const MIN_BANDED_BLOCKS = 256;
const MAX_BANDS = 5;

export function emptySample(): Sample {
  return { recent: [], blocks: [], frequencies: null };
}

export function isEmptySample({ recent, blocks, frequencies }: Sample): boolean {
  return recent.length === 0 && blocks.length === 0 && frequencies === null;
}

export function addValue(sample: Sample, value: number): Sample {
  // Adding 0 turns -0 into 0.
  if (sample.recent.push(value + 0) === BLOCK_VALUES) closeBlock(sample);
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

/** The values in order, as if each were written out as often as it occurs. */
export class Distribution {
  private readonly total: number;
  private readonly bands: Band[] = [];
  private whole: OrderStatistics | undefined;

  constructor(
    private readonly sample: Sample,
    private readonly ascending: boolean,
  ) {
    const { recent, blocks, frequencies } = sample;
    if (frequencies !== null || blocks.length < MIN_BANDED_BLOCKS) this.whole = statisticsOf(sample);
    this.total = this.whole?.total ?? blocks.length * BLOCK_VALUES + recent.length;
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
    const rank = this.ascending ? index : this.total - 1 - index;
    const band = this.whole === undefined ? this.bandWith(rank) : undefined;
    return band?.ordered.at(rank - band.below) ?? (this.whole ??= statisticsOf(this.sample)).at(rank);
  }

  private bandWith(rank: number): Band | undefined {
    const { bands, sample, total } = this;
    const holdsRank = ({ below, ordered }: Band): boolean => rank >= below && rank < below + ordered.total;
    if (!bands.some(holdsRank) && bands.length < MAX_BANDS) {
      bands.push(bandAround(rank / total, sample.blocks, Float64Array.from(sample.recent)));
    }
    return bands.find(holdsRank);
  }
}

function statisticsOf({ recent, blocks, frequencies }: Sample): OrderStatistics {
  const singles = blocks.length * BLOCK_VALUES + recent.length;
  const values = new Float64Array(singles + (frequencies?.size ?? 0));
  blocks.forEach((block, index) => values.set(block, index * BLOCK_VALUES));
  values.set(recent, singles - recent.length);
  const weights = frequencies && new Float64Array(values.length).fill(1);
  if (frequencies !== null) {
    values.set([...frequencies.keys()], singles);
    weights?.set([...frequencies.values()], singles);
  }
  return new OrderStatistics(values, weights);
}
