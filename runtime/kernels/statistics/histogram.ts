/** Ben-Haim and Tom-Tov's streaming histogram: when there is a bin too many, the two nearest become one. */
import { compareNumbers } from "../../ordering.js";

interface Bin {
  readonly centre: number;
  readonly height: number;
}

export interface Histogram {
  readonly maxBins: number;
  bins: Bin[];
  /** The state of `java.util.Random`, with which Spark chooses among equally near pairs. */
  randomState: bigint;
}

const MULTIPLIER = 0x5_deec_e66dn;
const SPARK_SEED = 31_183n;

export function emptyHistogram(maxBins: number): Histogram {
  return { maxBins, bins: [], randomState: SPARK_SEED ^ MULTIPLIER };
}

function randomBits(histogram: Histogram, count: bigint): number {
  histogram.randomState = BigInt.asUintN(48, histogram.randomState * MULTIPLIER + 11n);
  return Number(histogram.randomState >> (48n - count));
}

function randomFraction(histogram: Histogram): number {
  return (randomBits(histogram, 26n) * 2 ** 27 + randomBits(histogram, 27n)) / 2 ** 53;
}

function nearestPair(histogram: Histogram): number {
  const { bins } = histogram;
  let nearest = 0;
  let leastDistance = bins[1].centre - bins[0].centre;
  let ties = 1;
  for (let index = 1; index < bins.length - 1; index++) {
    const distance = bins[index + 1].centre - bins[index].centre;
    if (distance < leastDistance) {
      leastDistance = distance;
      nearest = index;
      ties = 1;
    } else if (distance === leastDistance && randomFraction(histogram) <= 1 / ++ties) {
      nearest = index;
    }
  }
  return nearest;
}

function trim(histogram: Histogram): Histogram {
  const { bins } = histogram;
  while (bins.length > histogram.maxBins) {
    const index = nearestPair(histogram);
    const left = bins[index];
    const right = bins[index + 1];
    const height = left.height + right.height;
    const centre = left.centre * (left.height / height) + (right.centre / height) * right.height;
    bins.splice(index, 2, { centre, height });
  }
  return histogram;
}

export function addToHistogram(histogram: Histogram, value: number): Histogram {
  const { bins } = histogram;
  const found = bins.findIndex(({ centre }) => !(centre < value));
  const index = found < 0 ? bins.length : found;
  if (bins[index]?.centre === value) bins[index] = { centre: value, height: bins[index].height + 1 };
  else bins.splice(index, 0, { centre: value, height: 1 });
  return trim(histogram);
}

export function mergeHistograms(histogram: Histogram, other: Histogram): Histogram {
  histogram.bins = histogram.bins
    .concat(other.bins)
    .sort((left, right) => compareNumbers(left.centre, right.centre));
  return trim(histogram);
}
