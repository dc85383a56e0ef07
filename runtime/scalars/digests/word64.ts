const scratch = new DataView(new ArrayBuffer(8));

/** The upper half of the product of two unsigned 32-bit words. */
function multiplyHigh(left: number, right: number): number {
  const factor = right >>> 0;
  // Each partial product is below 2^48, so a double holds it exactly.
  const carry = Math.floor(((left & 0xffff) * factor) / 0x1_0000);
  return ((left >>> 16) * factor + carry) / 0x1_0000;
}

/** A mutable 64-bit register in two int32 halves, whose arithmetic wraps and allocates nothing. */
export class Word64 {
  constructor(
    public high = 0,
    public low = 0,
  ) {}

  static of(value: bigint): Word64 {
    scratch.setBigInt64(0, value);
    return new Word64(scratch.getInt32(0), scratch.getInt32(4));
  }

  toBigInt(): bigint {
    scratch.setInt32(0, this.high);
    scratch.setInt32(4, this.low);
    return scratch.getBigInt64(0);
  }

  set(high: number, low: number): this {
    this.high = high | 0;
    this.low = low | 0;
    return this;
  }

  copy({ high, low }: Word64): this {
    return this.set(high, low);
  }

  add({ high, low }: Word64): this {
    const lowSum = (this.low >>> 0) + (low >>> 0);
    return this.set(this.high + high + (lowSum > 0xffff_ffff ? 1 : 0), lowSum);
  }

  multiply({ high, low }: Word64): this {
    const crossTerms = Math.imul(this.high, low) + Math.imul(this.low, high);
    return this.set((multiplyHigh(this.low, low) | 0) + crossTerms, Math.imul(this.low, low));
  }

  xor({ high, low }: Word64): this {
    return this.set(this.high ^ high, this.low ^ low);
  }

  /** By 1 to 31 bits. */
  rotateLeft(distance: number): this {
    const { high, low } = this;
    const rest = 32 - distance;
    return this.set((high << distance) | (low >>> rest), (low << distance) | (high >>> rest));
  }

  /** `x ^= x >>> distance`, for 1 to 63 bits. */
  xorShiftRight(distance: number): this {
    const { high, low } = this;
    if (distance >= 32) return this.set(high, low ^ (high >>> (distance - 32)));
    return this.set(high ^ (high >>> distance), low ^ ((low >>> distance) | (high << (32 - distance))));
  }
}
