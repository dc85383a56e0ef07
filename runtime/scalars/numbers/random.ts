/** Spark's seeded generator: Marsaglia's 64-bit xorshift, behind the methods of Java's Random. */
import { Murmur3 } from "../digests/murmur3.js";

const SEED_HASH_START = 0x3c074a61;

function hashOf(bytes: DataView, start: number): number {
  const hasher = new Murmur3(start);
  hasher.addBytes(bytes, 0, bytes.byteLength);
  return hasher.hash;
}

/**
 * A step is linear in the bits of the state. So many steps are a matrix, which lists for each bit the two halves
 * that it becomes. Number `n` skips 2^n doubles.
 */
const SKIPS: Int32Array[] = [];

export class XorShiftRandom {
  // The state is kept in halves, so that a draw allocates nothing.
  private high: number;
  private low: number;
  private spareGaussian: number | undefined;

  constructor(seed: bigint) {
    const bytes = new DataView(new ArrayBuffer(8));
    bytes.setBigInt64(0, seed);
    this.low = hashOf(bytes, SEED_HASH_START);
    this.high = hashOf(bytes, this.low);
  }

  /** One that draws the same numbers from here on. */
  copy(): XorShiftRandom {
    return Object.assign(new XorShiftRandom(0n), this);
  }

  /** The low half, and then the high one. */
  writeState(target: Int32Array, index: number): void {
    target[index] = this.low;
    target[index + 1] = this.high;
  }

  /** Like so many calls of `nextDouble`, in logarithmic time. */
  skipDoubles(count: number): void {
    for (let rest = count, power = 0; rest > 0; rest = Math.floor(rest / 2), power++) {
      if (rest % 2 === 1) this.multiply(XorShiftRandom.skipOf(power));
    }
  }

  private static skipOf(power: number): Int32Array {
    while (SKIPS.length <= power) {
      const half = SKIPS.at(-1);
      const matrix = new Int32Array(2 * 64);
      const unit = new XorShiftRandom(0n);
      for (let bit = 0; bit < 64; bit++) {
        [unit.low, unit.high] = bit < 32 ? [1 << bit, 0] : [0, 1 << bit];
        if (half === undefined) unit.nextDouble();
        else for (const factor of [half, half]) unit.multiply(factor);
        unit.writeState(matrix, 2 * bit);
      }
      SKIPS.push(matrix);
    }
    return SKIPS[power];
  }

  private multiply(matrix: Int32Array): void {
    let low = 0;
    let high = 0;
    for (let bit = 0; bit < 64; bit++) {
      const mask = -(((bit < 32 ? this.low : this.high) >>> bit) & 1) | 0;
      low ^= matrix[2 * bit] & mask;
      high ^= matrix[2 * bit + 1] & mask;
    }
    this.low = low;
    this.high = high;
  }

  private nextBits(count: number): number {
    let { high, low } = this;
    high ^= (high << 21) | (low >>> 11);
    low ^= low << 21;
    low ^= high >>> 3;
    this.high = high ^ ((high << 4) | (low >>> 28));
    this.low = low ^ (low << 4);
    return this.low & ((1 << count) - 1);
  }

  nextInt(): number {
    this.nextBits(0);
    return this.low;
  }

  nextDouble(): number {
    return (this.nextBits(26) * 2 ** 27 + this.nextBits(27)) / 2 ** 53;
  }

  /** The polar method, which makes two values at a time. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = 2 * this.nextDouble() - 1;
      const y = 2 * this.nextDouble() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * factor;
      return x * factor;
    }
  }
}
