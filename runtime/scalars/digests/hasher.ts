/** A running hash in Spark's manner: each input is hashed whole, with the hash so far as its seed. */
export interface Hasher {
  addInt(value: number): void;
  /** Takes the two 32-bit halves. */
  addLong(high: number, low: number): void;
  addBytes(bytes: Uint8Array): void;
}

export const SPARK_SEED = 42;

export function readInt32LittleEndian(bytes: Uint8Array, offset: number): number {
  return bytes[offset] | (bytes[offset + 1] << 8) | (bytes[offset + 2] << 16) | (bytes[offset + 3] << 24);
}
