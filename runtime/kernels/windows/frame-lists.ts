/** The values of each frame that are not NULL, as an array, in columns. */
import { Lease } from "../../columns/lease.js";
import type { NestedPool } from "../../columns/nested-pool.js";
import { resized, toShared } from "../../columns/storage.js";
import { newPoolId } from "../../columns/string-pool.js";
import { takeRows } from "../../columns/take.js";
import { createVector, type Vector } from "../../columns/vector.js";
import type { Work } from "../sorting/pieces.js";
import type { SortedRows } from "../sorting/radix-sort.js";
import { CountedRows } from "./counted-rows.js";
import { Block, type FrameEdges, type Spans } from "./frames.js";

/** More would be copied for too long without a pause. */
const MAX_ELEMENTS = 2 ** 24;

/** In the order of the sorted rows. `undefined` if the arrays have too many elements in all. */
export function* listsOfFrames(
  column: Vector,
  edges: FrameEdges,
  sorted: SortedRows,
): Work<Vector | undefined> {
  const { length } = sorted.rows;
  const lease = new Lease();
  const counted = yield* CountedRows.among(sorted.rows, 0, column.nulls, lease);
  const lists = new RowLists(counted.rows, length);
  for (const block = new Block(sorted, 0, length); block.advance(); yield) {
    if (!lists.addBlock(block, counted.within(block.frames(edges), block.to - block.from))) return undefined;
  }
  lease.end();

  const { size, offsets, codes, elements } = lists;
  const [child] = takeRows(
    { length, columns: [{ ...column, nulls: null }] },
    elements.subarray(0, offsets[size]),
  ).columns;
  const pool: NestedPool = {
    id: newPoolId(),
    size,
    isStored: false,
    nesting: "array",
    offsets: toShared(offsets.subarray(0, size + 1)),
    children: [{ ...child, values: toShared(child.values) }],
    distinct: false,
  };
  return createVector("object", codes, null, pool);
}

/** The row numbers of each frame. Rows that have the same frame share a list. */
class RowLists {
  size = 0;
  elements = new Int32Array(0);
  readonly offsets: Int32Array;
  readonly codes: Int32Array;
  private lastStart = -1;
  private lastEnd = -1;

  constructor(
    private readonly rows: Int32Array,
    length: number,
  ) {
    this.offsets = new Int32Array(length + 1);
    this.codes = new Int32Array(length);
  }

  addBlock({ from, to }: Block, { starts, ends }: Spans): boolean {
    for (let index = 0; index < to - from; index++) {
      const isNew = starts[index] !== this.lastStart || ends[index] !== this.lastEnd;
      if (isNew && !this.add(starts[index], ends[index])) return false;
      this.codes[from + index] = this.size - 1;
    }
    return true;
  }

  private add(start: number, end: number): boolean {
    const shift = this.offsets[this.size] - start;
    if (shift + end > MAX_ELEMENTS) return false;
    if (shift + end > this.elements.length) this.elements = resized(this.elements, 2 * (shift + end));
    const { rows, elements } = this;
    for (let index = start; index < end; index++) elements[shift + index] = rows[index];
    this.offsets[++this.size] = shift + end;
    this.lastStart = start;
    this.lastEnd = end;
    return true;
  }
}
