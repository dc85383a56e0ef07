/** Rules out most integers that are not in a set, with one read and no call. */
import { mixHash } from "./slots.js";

const FLAGS_PER_MEMBER = 32;
/** A larger sieve would not stay in the cache. */
const MAX_BITS = 20;

/** The flag at `mixHash(0, word) & (length - 1)` is set for the low word of each member. */
export function sieveOf(members: readonly (number | bigint)[]): Uint8Array {
  const bits = Math.ceil(Math.log2(FLAGS_PER_MEMBER * (members.length + 1)));
  const sieve = new Uint8Array(2 ** Math.min(MAX_BITS, bits));
  for (const member of members) {
    const word = typeof member === "number" ? member | 0 : Number(BigInt.asIntN(32, member));
    sieve[mixHash(0, word) & (sieve.length - 1)] = 1;
  }
  return sieve;
}
