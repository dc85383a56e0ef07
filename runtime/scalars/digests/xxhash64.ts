/**
 * XXH64. V8 computes on bigints in machine words where they are cut to 64 bits, but allocates one that passes from
 * function to function or around a loop. So every step takes int32 halves, and keeps its result in `registers`.
 */
import { type Hasher, SPARK_SEED } from "./hasher.js";

const PRIME_1 = 0x9e37_79b1_85eb_ca87n;
const PRIME_2 = 0xc2b2_ae3d_27d4_eb4fn;
const PRIME_3 = 0x1656_67b1_9e37_79f9n;
const PRIME_4 = 0x85eb_ca77_c2b2_ae63n;
const PRIME_5 = 0x27d4_eb2f_1656_67c5n;

/** A long input is read in stripes of four words, each of which goes to its own lane. */
const STRIPE_BYTES = 32;

/** The hash, and then the lanes. */
const registers = new BigUint64Array(5);
const halves = new Int32Array(registers.buffer);

function start(high: number, low: number, length: number): void {
  registers[0] = ((BigInt(high | 0) << 32n) | BigInt(low >>> 0)) + PRIME_5 + BigInt(length | 0);
}

function mixLong(high: number, low: number): void {
  const input = BigInt.asUintN(64, ((BigInt(high | 0) << 32n) | BigInt(low >>> 0)) * PRIME_2);
  const mixed = BigInt.asUintN(64, registers[0] ^ (((input << 31n) | (input >> 33n)) * PRIME_1));
  registers[0] = ((mixed << 27n) | (mixed >> 37n)) * PRIME_1 + PRIME_4;
}

function mixInt(value: number): void {
  const mixed = BigInt.asUintN(64, registers[0] ^ (BigInt(value >>> 0) * PRIME_1));
  registers[0] = ((mixed << 23n) | (mixed >> 41n)) * PRIME_2 + PRIME_3;
}

function mixByte(value: number): void {
  const mixed = BigInt.asUintN(64, registers[0] ^ (BigInt(value | 0) * PRIME_5));
  registers[0] = ((mixed << 11n) | (mixed >> 53n)) * PRIME_1;
}

function mixIntoLane(lane: number, high: number, low: number): void {
  const sum = BigInt.asUintN(64, registers[lane] + ((BigInt(high | 0) << 32n) | BigInt(low >>> 0)) * PRIME_2);
  registers[lane] = ((sum << 31n) | (sum >> 33n)) * PRIME_1;
}

function startLanes(high: number, low: number): void {
  const seed = BigInt.asUintN(64, (BigInt(high | 0) << 32n) | BigInt(low >>> 0));
  registers[1] = seed + PRIME_1 + PRIME_2;
  registers[2] = seed + PRIME_2;
  registers[3] = seed;
  registers[4] = seed - PRIME_1;
}

function mergeLanes(length: number): void {
  registers[0] =
    ((registers[1] << 1n) | (registers[1] >> 63n)) +
    ((registers[2] << 7n) | (registers[2] >> 57n)) +
    ((registers[3] << 12n) | (registers[3] >> 52n)) +
    ((registers[4] << 18n) | (registers[4] >> 46n));
  for (let lane = 1; lane <= 4; lane++) {
    const input = BigInt.asUintN(64, registers[lane] * PRIME_2);
    registers[0] = (registers[0] ^ (((input << 31n) | (input >> 33n)) * PRIME_1)) * PRIME_1 + PRIME_4;
  }
  registers[0] += BigInt(length | 0);
}

function avalanche(): void {
  const first = BigInt.asUintN(64, (registers[0] ^ (registers[0] >> 33n)) * PRIME_2);
  const second = BigInt.asUintN(64, (first ^ (first >> 29n)) * PRIME_3);
  registers[0] = second ^ (second >> 32n);
}

export class XxHash64 implements Hasher {
  high = 0;
  low = SPARK_SEED;

  reset(): void {
    this.high = 0;
    this.low = SPARK_SEED;
  }

  addInt(value: number): void {
    start(this.high, this.low, 4);
    mixInt(value);
    this.finish();
  }

  addLong(high: number, low: number): void {
    start(this.high, this.low, 8);
    mixLong(high, low);
    this.finish();
  }

  addBytes(memory: DataView, from: number, end: number): void {
    const length = end - from;
    let at = from;
    if (length < STRIPE_BYTES) {
      start(this.high, this.low, length);
    } else {
      startLanes(this.high, this.low);
      for (const last = end - (length % STRIPE_BYTES); at < last; at += 8) {
        mixIntoLane(1 + (((at - from) >> 3) & 3), memory.getInt32(at + 4, true), memory.getInt32(at, true));
      }
      mergeLanes(length);
    }
    for (; at + 8 <= end; at += 8) mixLong(memory.getInt32(at + 4, true), memory.getInt32(at, true));
    for (; at + 4 <= end; at += 4) mixInt(memory.getInt32(at, true));
    for (; at < end; at++) mixByte(memory.getUint8(at));
    this.finish();
  }

  private finish(): void {
    avalanche();
    this.low = halves[0];
    this.high = halves[1];
  }
}
