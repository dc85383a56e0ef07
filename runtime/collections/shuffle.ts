import type { ArrayValue, Value } from "../values.js";

const STATE_WORDS = 624;
const TWIST_OFFSET = 397;

/** Shuffles with MT19937, seeded and drawn from as Spark does, so that a seed gives Spark's permutations. */
export class Shuffler {
  private readonly state = new Int32Array(STATE_WORDS);
  private position = 0;

  constructor(seed: bigint) {
    const { state } = this;
    const key = [seed >> 32n, seed].map((half) => Number(BigInt.asIntN(32, half)));
    const spread = (index: number, factor: number): number =>
      Math.imul(state[index - 1] ^ (state[index - 1] >>> 30), factor);

    state[0] = 19_650_218;
    for (let index = 1; index < STATE_WORDS; index++) state[index] = spread(index, 1_812_433_253) + index;

    let index = 1;
    const stir = (factor: number, addend: number): void => {
      state[index] = (state[index] ^ spread(index, factor)) + addend;
      if (++index < STATE_WORDS) return;
      state[0] = state[STATE_WORDS - 1];
      index = 1;
    };
    for (let step = 0; step < STATE_WORDS; step++) stir(1_664_525, key[step % 2] + (step % 2));
    for (let step = 1; step < STATE_WORDS; step++) stir(1_566_083_941, -index);
    state[0] = 1 << 31;
  }

  shuffle(array: ArrayValue): Value[] {
    const shuffled: Value[] = [];
    array.forEach((element, index) => {
      const place = this.below(index + 1);
      shuffled.push(place === index ? element : shuffled[place]);
      shuffled[place] = element;
    });
    return shuffled;
  }

  private below(bound: number): number {
    if ((bound & -bound) === bound) return Math.floor((this.next31Bits() / 2 ** 31) * bound);
    for (;;) {
      const bits = this.next31Bits();
      const value = bits % bound;
      if (bits - value + bound <= 2 ** 31) return value;
    }
  }

  private next31Bits(): number {
    const { state, position } = this;
    this.position = (position + 1) % STATE_WORDS;
    const joined = (state[position] & 0x8000_0000) | (state[this.position] & 0x7fff_ffff);
    state[position] =
      state[(position + TWIST_OFFSET) % STATE_WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908_b0df : 0);

    let word = state[position];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c_5680;
    word ^= (word << 15) & 0xefc6_0000;
    return (word ^ (word >>> 18)) >>> 1;
  }
}
