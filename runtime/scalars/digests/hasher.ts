/** A running hash in Spark's manner: each input is hashed whole, with the hash so far as its seed. */
export interface Hasher {
  /** Starts again from Spark's seed. */
  reset(): void;
  addInt(value: number): void;
  /** Takes the two 32-bit halves. */
  addLong(high: number, low: number): void;
  addBytes(memory: DataView, start: number, end: number): void;
}

export const SPARK_SEED = 42;
