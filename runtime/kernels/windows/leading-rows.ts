/** Where only the first few ranks of each partition are wanted, most rows can be dropped before the sort. */
import {
  bitsOf,
  type Field,
  fieldsOf,
  fillWords,
  hasFixedWidth,
  type KeyWords,
  packKey,
  type SortKey,
} from "../sorting/key-words.js";
import { inSteps, ROWS_PER_STEP, type Work } from "../sorting/pieces.js";

export interface RankLimit {
  readonly limit: number;
  /** Whether rows that tie use up only one rank. */
  readonly isDense: boolean;
}

const MAX_LIMIT = 128;
/** The rows that are left must be this many times fewer, to be worth a copy. */
const MIN_REDUCTION = 4;

/**
 * In their own order, all rows whose rank is within the limit, and a few more: only the first word of the sort
 * key is looked at. `undefined` if the keys do not lend themselves to this.
 */
export function* leadingRows(
  keys: readonly SortKey[],
  partitionKeys: number,
  rowCount: number,
  rankLimit: RankLimit,
): Work<Int32Array | undefined> {
  const partitioning = keys.slice(0, partitionKeys).map(byCode);
  const [order] = keys.slice(partitionKeys);
  if (order === undefined || ![...partitioning, order].every(({ vector }) => hasFixedWidth(vector))) {
    return undefined;
  }
  const partitionFields = partitioning.flatMap(fieldsOf);
  const bits = bitsOf(partitionFields);
  if (rankLimit.limit > MAX_LIMIT || 2 ** bits * rankLimit.limit * MIN_REDUCTION > rowCount) return undefined;

  const leaders = new Leaders(
    partitionFields,
    bits,
    fieldsOf(order),
    rankLimit,
    Math.min(rowCount, ROWS_PER_STEP),
  );
  yield* inSteps(0, rowCount, (from, to) => leaders.observe(from, to));
  const rows = new Int32Array(rowCount);
  let count = 0;
  yield* inSteps(0, rowCount, (from, to) => (count = leaders.select(from, to, rows, count)));
  return count * MIN_REDUCTION > rowCount ? undefined : rows.subarray(0, count);
}

/** Partitions need only be told apart, which the codes of a dictionary do. */
function byCode(key: SortKey): SortKey {
  const { vector } = key;
  if (vector.pool?.distinct !== true) return key;
  return { ...key, vector: { ...vector, kind: "int", pool: null, min: 0, max: vector.pool.size - 1 } };
}

/** The least words of each partition, in order. */
class Leaders {
  private readonly best: Uint32Array;
  private readonly partitionKeys: KeyWords;
  private readonly orderKeys: KeyWords;
  private readonly rows: Int32Array;
  private readonly partitions: Int32Array;
  private readonly words: Int32Array;

  constructor(
    partitionFields: readonly Field[],
    private readonly bits: number,
    orderFields: readonly Field[],
    private readonly rankLimit: RankLimit,
    capacity: number,
  ) {
    this.best = new Uint32Array(2 ** bits * rankLimit.limit).fill(0xffff_ffff);
    this.partitionKeys = packKey(partitionFields);
    this.orderKeys = packKey(orderFields);
    this.rows = new Int32Array(capacity);
    this.partitions = new Int32Array(capacity);
    this.words = new Int32Array(capacity);
  }

  observe(from: number, to: number): void {
    this.load(from, to);
    const { best, partitions, words } = this;
    const { limit, isDense } = this.rankLimit;
    const shift = 32 - this.bits;
    for (let index = 0; index < to - from; index++) {
      const first = (partitions[index] >>> shift) * limit;
      const last = first + limit - 1;
      const word = words[index] >>> 0;
      if (word >= best[last]) continue;
      let place = last;
      while (place > first && best[place - 1] > word) place--;
      if (isDense && place > first && best[place - 1] === word) continue;
      for (let slot = last; slot > place; slot--) best[slot] = best[slot - 1];
      best[place] = word;
    }
  }

  /** Appends to the `count` rows in `selected`, and returns the new count. */
  select(from: number, to: number, selected: Int32Array, count: number): number {
    this.load(from, to);
    const { best, partitions, words } = this;
    const { limit } = this.rankLimit;
    const shift = 32 - this.bits;
    let end = count;
    for (let index = 0; index < to - from; index++) {
      if (words[index] >>> 0 <= best[(partitions[index] >>> shift) * limit + limit - 1]) {
        selected[end++] = from + index;
      }
    }
    return end;
  }

  /** A key without bits leaves its words at 0. */
  private load(from: number, to: number): void {
    const { rows } = this;
    for (let index = 0; index < to - from; index++) rows[index] = from + index;
    fillWords(this.partitionKeys, 0, rows, this.partitions, 0, to - from);
    fillWords(this.orderKeys, 0, rows, this.words, 0, to - from);
  }
}
