/** Spark's seeded generator: Marsaglia's 64-bit xorshift, behind the methods of Java's Random. */
import { Murmur3 } from "../digests/murmur3.js";

const SEED_HASH_START = 0x3c074a61;

function hashOf(bytes: DataView, start: number): number {
  const hasher = new Murmur3(start);
  hasher.addBytes(bytes, 0, bytes.byteLength);
  return hasher.hash;
}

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
