/** Rules out most values that are not in a set, with one read. */
import { lowWord } from "../../scalars/numbers/bits.js";
import { hashValue } from "./interner.js";
import { mixHash } from "./slots.js";

export type SieveMember = number | bigint | string;

const FLAGS_PER_MEMBER = 32;
/** A larger sieve would not stay in the cache. */
const MAX_BITS = 20;

/** The flag at `hash & (length - 1)` is set for each member: a string's hash in a pool, or that of an integer's low word. */
export function sieveOf(members: readonly SieveMember[]): Uint8Array {
  const bits = Math.ceil(Math.log2(FLAGS_PER_MEMBER * (members.length + 1)));
  const sieve = new Uint8Array(2 ** Math.min(MAX_BITS, bits));
  for (const member of members) sieve[hashOf(member) & (sieve.length - 1)] = 1;
  return sieve;
}

function hashOf(member: SieveMember): number {
  if (typeof member === "string") return hashValue(member);
  return mixHash(0, typeof member === "number" ? member | 0 : lowWord(member));
}
