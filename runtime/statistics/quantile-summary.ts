/** Greenwald and Khanna's quantile summary, buffered and compressed when Spark's is, so that it picks Spark's values. */

interface Sample {
  readonly value: number;
  /** How far its least possible rank is above that of the sample before it. */
  readonly gap: number;
  /** How far its rank may be above the least possible. */
  readonly slack: number;
}

export interface QuantileSummary {
  readonly relativeError: number;
  /** The number of values that `samples` stands for. */
  readonly count: number;
  readonly samples: readonly Sample[];
  readonly pending: number[];
}

const MAX_PENDING = 50_000;

export function emptySummary(relativeError: number): QuantileSummary {
  return { relativeError, count: 0, samples: [], pending: [] };
}

export function addToSummary(summary: QuantileSummary, value: number): QuantileSummary {
  return summary.pending.push(value) < MAX_PENDING ? summary : settle(summary);
}

/** The same summary with nothing pending. */
function settle(summary: QuantileSummary): QuantileSummary {
  const { relativeError, samples, pending } = summary;
  if (pending.length === 0) return { ...summary, pending: [] };
  const merged: Sample[] = [];
  let { count } = summary;
  let next = 0;
  Float64Array.from(pending)
    .sort()
    .forEach((value, index) => {
      while (next < samples.length && samples[next].value <= value) merged.push(samples[next++]);
      count++;
      const isExtreme = merged.length === 0 || (next === samples.length && index === pending.length - 1);
      merged.push({ value, gap: 1, slack: isExtreme ? 0 : Math.floor(2 * relativeError * count) });
    });
  return compress(merged.concat(samples.slice(next)), count, relativeError);
}

/** Lets each sample absorb those below it for as long as the error allows. The least value always stays. */
function compress(samples: readonly Sample[], count: number, relativeError: number): QuantileSummary {
  const limit = 2 * relativeError * count;
  const kept: Sample[] = [];
  let absorber = samples[samples.length - 1];
  for (let index = samples.length - 2; index >= 1; index--) {
    const gap = samples[index].gap + absorber.gap;
    if (gap + absorber.slack < limit) {
      absorber = { value: absorber.value, gap, slack: absorber.slack };
    } else {
      kept.push(absorber);
      absorber = samples[index];
    }
  }
  kept.push(absorber);
  if (samples.length > 1) kept.push(samples[0]);
  return { relativeError, count, samples: kept.reverse(), pending: [] };
}

export function mergeSummaries(earlier: QuantileSummary, later: QuantileSummary): QuantileSummary {
  const left = settle(earlier);
  const right = settle(later);
  if (left.count === 0 || right.count === 0) return left.count === 0 ? right : left;

  // A sample that falls between two of the other side takes on that side's uncertainty.
  const loosened = (sample: Sample, other: QuantileSummary, passed: number): Sample =>
    passed === 0
      ? sample
      : { ...sample, slack: sample.slack + Math.floor(2 * other.relativeError * other.count) };
  const merged: Sample[] = [];
  let inLeft = 0;
  let inRight = 0;
  while (inLeft < left.samples.length && inRight < right.samples.length) {
    merged.push(
      left.samples[inLeft].value < right.samples[inRight].value
        ? loosened(left.samples[inLeft++], right, inRight)
        : loosened(right.samples[inRight++], left, inLeft),
    );
  }
  const all = merged.concat(left.samples.slice(inLeft), right.samples.slice(inRight));
  return compress(all, left.count + right.count, left.relativeError);
}

/** A value for each fraction, or none if the summary is empty. */
export function approximateQuantiles(summary: QuantileSummary, fractions: readonly number[]): number[] {
  const { samples, count, relativeError } = settle(summary);
  if (count === 0) return [];
  const tolerance = Math.floor(
    samples.reduce((widest, { gap, slack }) => Math.max(widest, gap + slack), 0) / 2,
  );
  const greatest = samples[samples.length - 1].value;
  return fractions.map((fraction) => {
    if (fraction <= relativeError) return samples[0].value;
    if (fraction >= 1 - relativeError) return greatest;
    const rank = Math.ceil(fraction * count);
    let leastRank = 0;
    for (const { value, gap, slack } of samples) {
      leastRank += gap;
      if (leastRank + slack - tolerance <= rank && rank <= leastRank + tolerance) return value;
    }
    return greatest;
  });
}
