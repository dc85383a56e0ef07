/** Greenwald and Khanna's quantile summary, buffered and compressed when Spark's is, so that it picks Spark's values. */

/** Each sample is three doubles: the collector would spend longer on as many objects than the summary does. */
const VALUE = 0;
/** How far its least possible rank is above that of the sample before it. */
const GAP = 1;
/** How far its rank may be above the least possible. */
const SLACK = 2;
const STRIDE = 3;

export interface QuantileSummary {
  readonly relativeError: number;
  /** The number of values that `samples` stands for. */
  readonly count: number;
  /** In the order of their values. They never change. */
  readonly samples: Float64Array;
  readonly pending: number[];
}

const MAX_PENDING = 50_000;
const NO_SAMPLES = new Float64Array(0);

export function emptySummary(relativeError: number): QuantileSummary {
  return { relativeError, count: 0, samples: NO_SAMPLES, pending: [] };
}

export function addToSummary(summary: QuantileSummary, value: number): QuantileSummary {
  return summary.pending.push(value) < MAX_PENDING ? summary : settle(summary);
}

/** Collects samples in order, and then compresses them. */
class SampleList {
  private readonly samples: Float64Array;
  private end = 0;

  constructor(length: number) {
    this.samples = new Float64Array(length);
  }

  get isEmpty(): boolean {
    return this.end === 0;
  }

  add(value: number, gap: number, slack: number): void {
    const { samples, end } = this;
    samples[end + VALUE] = value;
    samples[end + GAP] = gap;
    samples[end + SLACK] = slack;
    this.end = end + STRIDE;
  }

  copy(source: Float64Array, at: number, moreSlack = 0): void {
    this.add(source[at + VALUE], source[at + GAP], source[at + SLACK] + moreSlack);
  }

  copyRest(source: Float64Array, from: number): void {
    for (let at = from; at < source.length; at += STRIDE) this.copy(source, at);
  }

  /** Lets each sample absorb those below it for as long as the error allows. The least value always stays. */
  compress(count: number, relativeError: number): QuantileSummary {
    const { samples } = this;
    const limit = 2 * relativeError * count;
    // Those that stay are packed toward the end.
    let absorber = this.end - STRIDE;
    for (let at = absorber - STRIDE; at >= 0; at -= STRIDE) {
      const gap = samples[at + GAP] + samples[absorber + GAP];
      if (at > 0 && gap + samples[absorber + SLACK] < limit) {
        samples[absorber + GAP] = gap;
        continue;
      }
      absorber -= STRIDE;
      for (let field = 0; field < STRIDE; field++) samples[absorber + field] = samples[at + field];
    }
    return { relativeError, count, samples: absorber === 0 ? samples : samples.slice(absorber), pending: [] };
  }
}

/** The same summary with nothing pending. */
function settle(summary: QuantileSummary): QuantileSummary {
  const { relativeError, samples, pending } = summary;
  if (pending.length === 0) return { ...summary, pending: [] };
  const values = new Float64Array(pending).sort();
  const merged = new SampleList(samples.length + STRIDE * values.length);
  let { count } = summary;
  let next = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    for (; next < samples.length && samples[next + VALUE] <= value; next += STRIDE) {
      merged.copy(samples, next);
    }
    count++;
    const isExtreme = merged.isEmpty || (next === samples.length && index === values.length - 1);
    merged.add(value, 1, isExtreme ? 0 : Math.floor(2 * relativeError * count));
  }
  merged.copyRest(samples, next);
  return merged.compress(count, relativeError);
}

export function mergeSummaries(earlier: QuantileSummary, later: QuantileSummary): QuantileSummary {
  const left = settle(earlier);
  const right = settle(later);
  if (left.count === 0 || right.count === 0) return left.count === 0 ? right : left;

  // A sample that falls between two of the other side takes on that side's uncertainty.
  const [leftDoubt, rightDoubt] = [left, right].map((side) =>
    Math.floor(2 * side.relativeError * side.count),
  );
  const merged = new SampleList(left.samples.length + right.samples.length);
  let inLeft = 0;
  let inRight = 0;
  while (inLeft < left.samples.length && inRight < right.samples.length) {
    if (left.samples[inLeft + VALUE] < right.samples[inRight + VALUE]) {
      merged.copy(left.samples, inLeft, inRight === 0 ? 0 : rightDoubt);
      inLeft += STRIDE;
    } else {
      merged.copy(right.samples, inRight, inLeft === 0 ? 0 : leftDoubt);
      inRight += STRIDE;
    }
  }
  merged.copyRest(left.samples, inLeft);
  merged.copyRest(right.samples, inRight);
  return merged.compress(left.count + right.count, left.relativeError);
}

/** A value for each fraction, or none if the summary is empty. */
export function approximateQuantiles(summary: QuantileSummary, fractions: readonly number[]): number[] {
  const { samples, count, relativeError } = settle(summary);
  if (count === 0) return [];
  let widest = 0;
  for (let at = 0; at < samples.length; at += STRIDE) {
    widest = Math.max(widest, samples[at + GAP] + samples[at + SLACK]);
  }
  const tolerance = Math.floor(widest / 2);
  const greatest = samples[samples.length - STRIDE + VALUE];
  return fractions.map((fraction) => {
    if (fraction <= relativeError) return samples[VALUE];
    if (fraction >= 1 - relativeError) return greatest;
    const rank = Math.ceil(fraction * count);
    let leastRank = 0;
    for (let at = 0; at < samples.length; at += STRIDE) {
      leastRank += samples[at + GAP];
      if (leastRank + samples[at + SLACK] - tolerance <= rank && rank <= leastRank + tolerance) {
        return samples[at + VALUE];
      }
    }
    return greatest;
  });
}
