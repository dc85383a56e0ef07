/** Rules out most values that are not in a set, with one read. */
import { lowWord } from "../../scalars/numbers/bits.js";
import { mixHash } from "./slots.js";

export type SieveMember = number | bigint;

const FLAGS_PER_MEMBER = 32;
/** A larger sieve would not stay in the cache. */
const MAX_BITS = 20;

/** The flag at `hash & (length - 1)` is set for the hash of each member's low word. */
export function sieveOf(members: readonly SieveMember[]): Uint8Array {
  const bits = Math.ceil(Math.log2(FLAGS_PER_MEMBER * (members.length + 1)));
  const sieve = new Uint8Array(2 ** Math.min(MAX_BITS, bits));
  for (const member of members) sieve[hashOf(member) & (sieve.length - 1)] = 1;
  return sieve;
}

function hashOf(member: SieveMember): number {
  return mixHash(0, typeof member === "number" ? member | 0 : lowWord(member));
}
