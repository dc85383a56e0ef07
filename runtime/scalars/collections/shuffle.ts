import { MersenneTwister } from "../numbers/mersenne-twister.js";
import type { ArrayValue, Value } from "../../values.js";

/** Shuffles with MT19937, seeded and drawn from as Spark does, so that a seed gives Spark's permutations. */
export class Shuffler {
  private readonly random: MersenneTwister;

  constructor(seed: bigint) {
    this.random = new MersenneTwister(seed);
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
    return this.random.nextInt() >>> 1;
  }
}
