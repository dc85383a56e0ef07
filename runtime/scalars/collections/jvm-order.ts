/**
 * Where Spark promises no order, it shows that of a JVM hash table: in the elements of `collect_set`, and in
 * the winner of a tie in `mode`. These give the same orders, so that the answers agree all the same.
 */
import type { Value } from "../../values.js";
import { Murmur3 } from "../digests/murmur3.js";
import { feedString } from "../digests/values.js";
import { highWord, lowWord } from "../numbers/bits.js";

/** The JVM's own for integers, strings and booleans. Other values get an order of ours. */
export function hashCodeOf(value: Value): number {
  switch (typeof value) {
    case "number":
      return value | 0;
    case "boolean":
      return value ? 1231 : 1237;
    case "bigint":
      return highWord(value) ^ lowWord(value);
    case "string": {
      const hasher = new Murmur3();
      feedString(hasher, value);
      return hasher.hash;
    }
    default:
      return 0;
  }
}

function powerOfTwoFrom(least: number, needed: number): number {
  let power = least;
  while (power < needed) power *= 2;
  return power;
}

/** Scala hashes a long that fits an int as that int. */
export function scalaHashCodeOf(value: Value): number {
  const isSmallLong = typeof value === "bigint" && value === BigInt.asIntN(32, value);
  return hashCodeOf(isSmallLong ? Number(value) : value);
}

export function chainedTableSize(entries: number): number {
  return powerOfTwoFrom(16, Math.floor((entries + 1) / 0.75));
}

/** The order of Scala's mutable `HashSet`: by bucket, and by hash inside one. */
export function inChainedTableOrder(values: readonly Value[]): Value[] {
  const mask = chainedTableSize(values.length) - 1;
  const entries = values.map((value) => {
    const code = scalaHashCodeOf(value);
    return { value, hash: code ^ (code >>> 16) };
  });
  entries.sort((left, right) => (left.hash & mask) - (right.hash & mask) || left.hash - right.hash);
  return entries.map((entry) => entry.value);
}

/** Probing stops here, or values with one hash code would cost quadratic time. */
const MAX_PROBES = 32;

/** The slot that each of the first `length` hash codes takes in Spark's `OpenHashSet`. */
export function openTableSlots(hashCodes: ArrayLike<number>, length: number): number[] {
  const taken = new Uint8Array(powerOfTwoFrom(64, length / 0.7));
  const mask = taken.length - 1;
  const hasher = new Murmur3();
  const slots: number[] = [];
  for (let index = 0; index < length; index++) {
    hasher.hash = 0;
    hasher.addInt(hashCodes[index]);
    let slot = hasher.hash & mask;
    for (let step = 1; taken[slot] === 1 && step <= MAX_PROBES; step++) slot = (slot + step) & mask;
    taken[slot] = 1;
    slots.push(slot);
  }
  return slots;
}
