/** HyperLogLog (Flajolet and others) on 64-bit hashes, with Spark's choice of registers and estimators. */

/** For each of 2^precision buckets, one more than the longest run of leading zeros seen there. */
export type Registers = Uint8Array;

export function precisionFor(relativeError: number): number {
  return Math.ceil((2 * Math.log(1.106 / relativeError)) / Math.LN2);
}

const RANK_BITS = 6;

/** All that counts of a hash, in one int32: its bucket, and one more than its run of leading zeros. */
export function markOf({ high, low }: { high: number; low: number }, precision: number): number {
  const rest = high << precision;
  const zeros = rest === 0 ? 32 - precision + Math.clz32(low) : Math.clz32(rest);
  return ((high >>> (32 - precision)) << RANK_BITS) | (zeros + 1);
}

export function addMark(registers: Registers, mark: number): Registers {
  const bucket = mark >>> RANK_BITS;
  registers[bucket] = Math.max(registers[bucket], mark & ((1 << RANK_BITS) - 1));
  return registers;
}

export function mergeRegisters(registers: Registers, other: Registers): Registers {
  for (let bucket = 0; bucket < registers.length; bucket++) {
    registers[bucket] = Math.max(registers[bucket], other[bucket]);
  }
  return registers;
}

const INVERSE_POWERS = Float64Array.from(
  { length: 2 ** RANK_BITS },
  (_, rank) => 1 / Number(1n << BigInt(rank)),
);
const SMALL_ALPHAS: Readonly<Record<number, number>> = { 16: 0.673, 32: 0.697, 64: 0.709 };

export function estimateCardinality(registers: Registers): number {
  const buckets = registers.length;
  let inverseSum = 0;
  let emptyBuckets = 0;
  for (let bucket = 0; bucket < buckets; bucket++) {
    const rank = registers[bucket];
    inverseSum += INVERSE_POWERS[rank];
    if (rank === 0) emptyBuckets++;
  }
  const alpha = SMALL_ALPHAS[buckets] ?? 0.7213 / (1 + 1.079 / buckets);
  const raw = (alpha * buckets * buckets) / inverseSum;
  if (emptyBuckets > 0 && raw <= 2.5 * buckets) return Math.round(buckets * Math.log(buckets / emptyBuckets));
  return Math.round(raw < 5 * buckets ? buckets * unbiasedLoad(raw / buckets) : raw);
}

const BIAS_ITERATIONS = 8;

/** The raw estimate runs high at a few values per bucket. This finds the load at which it is the one expected. */
function unbiasedLoad(rawLoad: number): number {
  let load = rawLoad;
  for (let step = 0; step < BIAS_ITERATIONS; step++) load += rawLoad - expectedRawLoad(load);
  return load;
}

/** With Poisson arrivals, a register is at most k with probability exp(-load / 2^k). */
function expectedRawLoad(load: number): number {
  let meanInverse = 0;
  for (let rank = 0; rank < 60; rank++) {
    meanInverse += Math.exp(-load * INVERSE_POWERS[rank]) * INVERSE_POWERS[rank + 1];
  }
  return 1 / (2 * Math.LN2 * meanInverse);
}
