/** What some consecutive rows tell about the groups of many more. */
import { isStringPool } from "../../columns/nested-pool.js";
import type { Batch, Vector } from "../../columns/vector.js";
import { INT_MAX } from "../../values.js";
import { hashRows, withCodesAsKeys } from "./row-hashes.js";

/** With more rows than this to each group, and those together, a table seldom has to wait for memory. */
const LONG_RUN_ROWS = 8;

/** Whether some key is too wide to index an array: a double, a 64-bit id, or a string that no stored dictionary numbers. */
export function areWide(keys: readonly Vector[]): boolean {
  return keys.some(({ kind, pool, min, max }) =>
    pool === null ? kind !== "boolean" && max - min > INT_MAX : !(pool.distinct && pool.isStored),
  );
}

export class KeySurvey {
  /** Whether some key is a string that is not in a dictionary. */
  readonly hasLooseStrings: boolean;
  /** The bytes of a row's computed strings, on average. */
  readonly computedBytes: number;
  private readonly isWide: boolean;
  private readonly rowCount: number;
  /** The keys that first appear in each half of the sample. */
  private readonly early: number;
  private readonly late: number;
  /** How many keys the sample has once, twice and three times. */
  private readonly rare: readonly number[];

  constructor({ length, columns }: Batch, computedBytes: number) {
    const hashes = new Int32Array(length);
    hashRows(columns.map(withCodesAsKeys), 0, hashes);
    const seen = new Int32Array(2 ** Math.ceil(Math.log2(2 * length)));
    const counts = new Int32Array(seen.length);
    this.hasLooseStrings = columns.some(({ pool }) => isStringPool(pool) && !pool.distinct);
    this.computedBytes = computedBytes;
    this.isWide = areWide(columns);
    this.rowCount = length;
    this.early = countKeys(hashes.subarray(0, Math.ceil(length / 2)), seen, counts);
    this.late = countKeys(hashes.subarray(Math.ceil(length / 2)), seen, counts);
    this.rare = [1, 2, 3].map((times) => occurrences(counts, times));
  }

  groupsIn(rowCount: number): number {
    return Math.max(1, this.dwindlingGroupsIn(rowCount), this.shuffledGroupsIn(rowCount));
  }

  /** The groups that a table would reach at random. Narrow keys that come in runs are likely to be sorted. */
  scatteredGroupsIn(rowCount: number): number {
    const groups = this.groupsIn(rowCount);
    return this.isWide && groups >= rowCount / LONG_RUN_ROWS ? groups : this.shuffledGroupsIn(rowCount);
  }

  /**
   * The groups if rows come in no order, as the rare keys of the sample suggest. Chao's estimate of the unseen keys
   * fits evenly spread ones, and that of Lanumteang and Böhning raises it for skewed ones.
   */
  private shuffledGroupsIn(rowCount: number): number {
    const [once, twice, thrice] = this.rare;
    const skew = Math.max(1, (3 * once * thrice) / (2 * (twice + 1) ** 2));
    const unseen = Math.max(1, (skew * once ** 2) / (2 * (twice + 1)));
    const draws = (once * Math.max(0, rowCount - this.rowCount)) / this.rowCount;
    return this.early + this.late + unseen * (1 - Math.exp(-draws / unseen));
  }

  /** The groups if new keys dwindle as they did in the sample, which also fits sorted keys. */
  private dwindlingGroupsIn(rowCount: number): number {
    const { early, late } = this;
    const stretches = (2 * rowCount) / this.rowCount;
    const decay = late / early;
    return decay >= 1 ? early * stretches : (early * (1 - decay ** stretches)) / (1 - decay);
  }
}

/** Counts hashes in an open-addressing table, and returns how many were not there. */
function countKeys(hashes: Int32Array, seen: Int32Array, counts: Int32Array): number {
  const mask = seen.length - 1;
  let added = 0;
  for (let row = 0; row < hashes.length; row++) {
    let slot = hashes[row] & mask;
    while (counts[slot] !== 0 && seen[slot] !== hashes[row]) slot = (slot + 1) & mask;
    if (counts[slot]++ === 0) added++;
    seen[slot] = hashes[row];
  }
  return added;
}

function occurrences(counts: Int32Array, wanted: number): number {
  let found = 0;
  for (let slot = 0; slot < counts.length; slot++) if (counts[slot] === wanted) found++;
  return found;
}
