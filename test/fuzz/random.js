/** A seeded source of choices, so that one number repeats a whole round. */
import { createHash } from "node:crypto";

export class Random {
  #state;

  constructor(seed) {
    this.#state = createHash("sha1").update(String(seed)).digest().readInt32LE() || 1;
  }

  /** Marsaglia's xorshift. */
  fraction() {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  /** Both ends are included. */
  integer(least, most) {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  bigint(least, most) {
    const words = this.list(5, 5, () => BigInt(this.integer(0, 2 ** 32 - 1)));
    return least + (words.reduce((all, word) => (all << 32n) | word) % (most - least + 1n));
  }

  pick(options) {
    return options[this.integer(0, options.length - 1)];
  }

  list(least, most, make) {
    return Array.from({ length: this.integer(least, most) }, make);
  }
}
