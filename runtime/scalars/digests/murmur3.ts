import { type Hasher, SPARK_SEED } from "./hasher.js";

function rotateLeft(word: number, distance: number): number {
  return (word << distance) | (word >>> (32 - distance));
}

function mix(hash: number, word: number): number {
  const scrambled = Math.imul(rotateLeft(Math.imul(word, 0xcc9e_2d51), 15), 0x1b87_3593);
  return (Math.imul(rotateLeft(hash ^ scrambled, 13), 5) + 0xe654_6b64) | 0;
}

function finish(hash: number, byteCount: number): number {
  let word = hash ^ byteCount;
  word = Math.imul(word ^ (word >>> 16), 0x85eb_ca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2_ae35);
  return word ^ (word >>> 16);
}

/** MurmurHash3 for x86, 32 bits. */
export class Murmur3 implements Hasher {
  constructor(public hash = SPARK_SEED) {}

  reset(): void {
    this.hash = SPARK_SEED;
  }

  addInt(value: number): void {
    this.hash = finish(mix(this.hash, value), 4);
  }

  addLong(high: number, low: number): void {
    this.hash = finish(mix(mix(this.hash, low), high), 8);
  }

  addBytes(memory: DataView, start: number, end: number): void {
    let { hash } = this;
    let at = start;
    for (; at + 4 <= end; at += 4) hash = mix(hash, memory.getInt32(at, true));
    // Spark departs from the reference here: each leftover byte is mixed as a signed word of its own.
    for (; at < end; at++) hash = mix(hash, memory.getInt8(at));
    this.hash = finish(hash, end - start);
  }
}
