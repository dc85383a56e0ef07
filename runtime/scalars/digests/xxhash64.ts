import { type Hasher, readInt32LittleEndian, SPARK_SEED } from "./hasher.js";
import { Word64 } from "./word64.js";

const PRIMES = [
  0x9e37_79b1_85eb_ca87n,
  0xc2b2_ae3d_27d4_eb4fn,
  0x1656_67b1_9e37_79f9n,
  0x85eb_ca77_c2b2_ae63n,
  0x27d4_eb2f_1656_67c5n,
];
const [PRIME_1, PRIME_2, PRIME_3, PRIME_4, PRIME_5] = PRIMES.map(Word64.of);

const STRIPE_BYTES = 32;
/** A long input is read in stripes of four words, each of which goes to its own lane. */
const LANES = [
  { offset: PRIMES[0] + PRIMES[1], rotation: 1 },
  { offset: PRIMES[1], rotation: 7 },
  { offset: 0n, rotation: 12 },
  { offset: -PRIMES[0], rotation: 18 },
].map(({ offset, rotation }) => ({ offset: Word64.of(offset), rotation, sum: new Word64() }));

const input = new Word64();

function readWord(bytes: Uint8Array, offset: number): Word64 {
  return input.set(readInt32LittleEndian(bytes, offset + 4), readInt32LittleEndian(bytes, offset));
}

function scramble(word: Word64): Word64 {
  return word.multiply(PRIME_2).rotateLeft(31).multiply(PRIME_1);
}

/** XXH64. */
export class XxHash64 implements Hasher {
  readonly hash = new Word64(0, SPARK_SEED);

  addInt(value: number): void {
    this.hash.add(PRIME_5).add(input.set(0, 4));
    this.mixInt(value);
    this.avalanche();
  }

  addLong(high: number, low: number): void {
    this.hash.add(PRIME_5).add(input.set(0, 8));
    this.mixWord(input.set(high, low));
    this.avalanche();
  }

  addBytes(bytes: Uint8Array): void {
    const { hash } = this;
    const { length } = bytes;
    let offset = length - (length % STRIPE_BYTES);
    if (offset > 0) this.mixStripes(bytes, offset);
    else hash.add(PRIME_5);
    hash.add(input.set(0, length));

    for (; offset + 8 <= length; offset += 8) this.mixWord(readWord(bytes, offset));
    for (; offset + 4 <= length; offset += 4) this.mixInt(readInt32LittleEndian(bytes, offset));
    for (; offset < length; offset++) {
      hash.xor(input.set(0, bytes[offset]).multiply(PRIME_5)).rotateLeft(11).multiply(PRIME_1);
    }
    this.avalanche();
  }

  private mixStripes(bytes: Uint8Array, end: number): void {
    const { hash } = this;
    for (const lane of LANES) lane.sum.copy(hash).add(lane.offset);
    for (let offset = 0; offset < end; offset += 8) {
      const { sum } = LANES[(offset >> 3) & 3];
      sum.add(readWord(bytes, offset).multiply(PRIME_2)).rotateLeft(31).multiply(PRIME_1);
    }
    hash.set(0, 0);
    for (const { sum, rotation } of LANES) hash.add(input.copy(sum).rotateLeft(rotation));
    for (const { sum } of LANES) hash.xor(scramble(sum)).multiply(PRIME_1).add(PRIME_4);
  }

  private mixWord(word: Word64): void {
    this.hash.xor(scramble(word)).rotateLeft(27).multiply(PRIME_1).add(PRIME_4);
  }

  private mixInt(value: number): void {
    this.hash.xor(input.set(0, value).multiply(PRIME_1)).rotateLeft(23).multiply(PRIME_2).add(PRIME_3);
  }

  private avalanche(): void {
    this.hash.xorShiftRight(33).multiply(PRIME_2).xorShiftRight(29).multiply(PRIME_3).xorShiftRight(32);
  }
}
