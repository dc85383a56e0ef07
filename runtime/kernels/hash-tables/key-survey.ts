/** What some consecutive rows tell about the groups of many more. */
import { type ColumnLayout, layoutOf } from "../../columns/layout.js";
import type { Batch } from "../../columns/vector.js";
import { withCodesAsKeys } from "./clustering.js";
import { hashRows } from "./row-hashes.js";

/** With this share of a sample's keys distinct, there are at least five times as many keys as it has rows. */
const MIN_DISTINCT_SHARE = 0.9;

export class KeySurvey {
  readonly layouts: readonly ColumnLayout[];
  /** Whether a table of these keys would be too large for the cache. */
  readonly isScattered: boolean;
  private readonly halfRows: number;
  /** The keys that first appear in each half of the sample. */
  private readonly early: number;
  private readonly late: number;

  constructor({ length, columns }: Batch) {
    const hashes = new Int32Array(length);
    hashRows(columns.map(withCodesAsKeys), 0, hashes);
    const seen = new Int32Array(2 ** Math.ceil(Math.log2(4 * length)));
    this.layouts = columns.map(layoutOf);
    this.halfRows = Math.ceil(length / 2);
    this.early = addNew(seen, hashes.subarray(0, this.halfRows));
    this.late = addNew(seen, hashes.subarray(this.halfRows));
    this.isScattered = this.early + this.late >= MIN_DISTINCT_SHARE * length;
  }

  /** New keys are taken to dwindle as they did in the sample, which fits both random keys and sorted ones. */
  groupsIn(rowCount: number): number {
    const { early, late } = this;
    const stretches = rowCount / this.halfRows;
    const decay = late / early;
    return Math.max(1, decay >= 1 ? early * stretches : (early * (1 - decay ** stretches)) / (1 - decay));
  }
}

/** Puts hashes into an open-addressing set, and returns how many were not there. */
function addNew(seen: Int32Array, hashes: Int32Array): number {
  const mask = seen.length - 1;
  let added = 0;
  for (let row = 0; row < hashes.length; row++) {
    const entry = hashes[row] | 1;
    let slot = (entry >>> 1) & mask;
    while (seen[slot] !== 0 && seen[slot] !== entry) slot = (slot + 1) & mask;
    if (seen[slot] === 0) added++;
    seen[slot] = entry;
  }
  return added;
}
