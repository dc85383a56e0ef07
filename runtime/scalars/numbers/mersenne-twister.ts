const STATE_WORDS = 624;
const TWIST_OFFSET = 397;

/** MT19937, seeded as Spark seeds it for `uuid` and `shuffle`. */
export class MersenneTwister {
  private readonly state = new Int32Array(STATE_WORDS);
  private index = 0;

  constructor(seed: bigint) {
    const { state } = this;
    const key = [seed >> 32n, seed].map((half) => Number(BigInt.asIntN(32, half)));
    const spread = (index: number, factor: number): number =>
      Math.imul(state[index - 1] ^ (state[index - 1] >>> 30), factor);
    state[0] = 19650218;
    for (let index = 1; index < STATE_WORDS; index++) state[index] = spread(index, 1812433253) + index;

    let index = 1;
    const stir = (factor: number, addend: number): void => {
      state[index] = (state[index] ^ spread(index, factor)) + addend;
      if (++index < STATE_WORDS) return;
      state[0] = state[STATE_WORDS - 1];
      index = 1;
    };
    for (let round = 0; round < STATE_WORDS; round++) stir(1664525, key[round % 2] + (round % 2));
    for (let round = 1; round < STATE_WORDS; round++) stir(1566083941, -index);
    state[0] = 1 << 31;
  }

  nextInt(): number {
    const { state, index } = this;
    this.index = (index + 1) % STATE_WORDS;
    const joined = (state[index] & 0x80000000) | (state[this.index] & 0x7fffffff);
    state[index] =
      state[(index + TWIST_OFFSET) % STATE_WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    let word = state[index];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return word ^ (word >>> 18);
  }
}
