/** Takes a column apart into its leaves, with Parquet's definition and repetition levels. */
import { arrayBytes } from "../../../../../runtime/columns/footprint.js";
import {
  isNestedPool,
  isStringPool,
  type NestedPool,
  type NestedShape,
  type Shape,
} from "../../../../../runtime/columns/nested-pool.js";
import { appendOffsets, partsOf } from "../../../../../runtime/columns/nesting.js";
import { repool } from "../../../../../runtime/columns/repool.js";
import { isShared, type NumberArray, type StorageArray } from "../../../../../runtime/columns/storage.js";
import { PoolBuilder, type StringPool } from "../../../../../runtime/columns/string-pool.js";
import { createVector, nullsOf, type Vector } from "../../../../../runtime/columns/vector.js";
import { ascending, gather } from "../../vectors/select.js";

/** Some rows of one leaf, as plain data that is cheap to keep and to post. */
export interface LeafPart {
  /** A row for each slot, which is NULL where the slot has no value. Strings and binaries are in a pool. */
  readonly vector: Vector;
  /** A column that is not nested has none: its NULLs say all. */
  readonly levels: Levels | null;
  /** About what it takes before it is encoded. */
  readonly bytes: number;
}

interface Levels {
  readonly definitions: Int16Array;
  readonly repetitions: Int16Array;
}

/** The places that a node of the schema has in some rows. */
interface Slots extends Levels {
  /** The row of the node's vector; or `ENDED`, where something above it is NULL or empty. */
  readonly rows: Int32Array;
  /** How many lists and maps the node is in. */
  readonly depth: number;
}

const ENDED = -1;
/** Rows that use less of a pool or a buffer are copied out of it, or they would keep all the rest alive. */
const MIN_USED_SHARE = 1 / 4;
const BYTES_PER_SLOT = 8;
/** For its objects, which matter where rows come a few at a time. */
const BYTES_PER_PART = 1024;

export function shred(vector: Vector, shape: Shape): LeafPart[] {
  if (typeof shape === "string") return [leafPart(vector, null)];
  const { length } = vector.values;
  const zeros = new Int16Array(length);
  const slots = { rows: ascending(length), definitions: zeros, repetitions: zeros, depth: 0 };
  return shredNode(vector, shape, entering(slots, vector));
}

function shredNode(vector: Vector, shape: Shape, slots: Slots): LeafPart[] {
  if (typeof shape === "string") return [gatherLeaf(vector, slots)];
  const { codes, offsets, children } = entriesOf(vector, shape);
  const inner = shape.nesting === "struct" ? fieldSlots(slots, codes) : elementSlots(slots, codes, offsets);
  return children.flatMap((child, position) => {
    const isKey = shape.nesting === "map" && position === 0;
    return shredNode(child, shape.children[position], isKey ? inner : entering(inner, child));
  });
}

type Entries = Pick<NestedPool, "offsets" | "children"> & { readonly codes: NumberArray };

function entriesOf(vector: Vector, shape: NestedShape): Entries {
  if (isNestedPool(vector.pool)) return { ...vector.pool, codes: vector.values as NumberArray };
  const { lengths, children } = partsOf(vector, shape);
  const offsets = new Int32Array(lengths.length + 1);
  appendOffsets(offsets, 0, lengths);
  return { offsets, children, codes: ascending(lengths.length) };
}

/** Steps into a node that may be NULL. */
function entering(slots: Slots, { nulls }: Vector): Slots {
  const rows = slots.rows.slice();
  const definitions = slots.definitions.slice();
  for (let slot = 0; slot < rows.length; slot++) {
    if (rows[slot] === ENDED) continue;
    if (nulls !== null && nulls[rows[slot]] !== 0) rows[slot] = ENDED;
    else definitions[slot]++;
  }
  return { ...slots, rows, definitions };
}

function fieldSlots(slots: Slots, codes: NumberArray): Slots {
  const rows = slots.rows.slice();
  for (let slot = 0; slot < rows.length; slot++) {
    if (rows[slot] !== ENDED) rows[slot] = codes[rows[slot]];
  }
  return { ...slots, rows };
}

/** A list has a slot for each element, or one if it has none. */
function elementSlots(lists: Slots, codes: NumberArray, offsets: Int32Array): Slots {
  const entries = fieldSlots(lists, codes).rows;
  let count = 0;
  for (let list = 0; list < entries.length; list++) {
    const entry = entries[list];
    count += entry === ENDED ? 1 : Math.max(1, offsets[entry + 1] - offsets[entry]);
  }
  const depth = lists.depth + 1;
  const rows = new Int32Array(count);
  const definitions = new Int16Array(count);
  const repetitions = new Int16Array(count).fill(depth);
  for (let list = 0, slot = 0; list < entries.length; list++) {
    const entry = entries[list];
    repetitions[slot] = lists.repetitions[list];
    if (entry === ENDED || offsets[entry] === offsets[entry + 1]) {
      rows[slot] = ENDED;
      definitions[slot++] = lists.definitions[list];
      continue;
    }
    for (let row = offsets[entry]; row < offsets[entry + 1]; row++) {
      rows[slot] = row;
      definitions[slot++] = lists.definitions[list] + 1;
    }
  }
  return { rows, definitions, repetitions, depth };
}

function gatherLeaf(vector: Vector, { rows, definitions, repetitions }: Slots): LeafPart {
  const indices = new Int32Array(rows.length);
  const nulls = new Uint8Array(rows.length);
  for (let slot = 0; slot < rows.length; slot++) {
    if (rows[slot] === ENDED) nulls[slot] = 1;
    else indices[slot] = rows[slot];
  }
  return leafPart(gather(vector, indices, nulls), { definitions, repetitions });
}

function leafPart(source: Vector, levels: Levels | null): LeafPart {
  const pooled = withFittingPool(source);
  const { values, nulls, pool } = pooled;
  const vector = { ...pooled, values: compact(values), nulls: nulls && compact(nulls) };
  const valueBytes = isStringPool(pool)
    ? textBytes(vector, pool)
    : Array.isArray(values)
      ? arrayBytes(values)
      : 0;
  return { vector, levels, bytes: BYTES_PER_PART + BYTES_PER_SLOT * values.length + valueBytes };
}

function withFittingPool(vector: Vector): Vector {
  const { kind, values, pool } = vector;
  if (kind === "object" && pool === null) return pooledBinaries(vector);
  if (kind !== "string" || pool?.isStored === true) return vector;
  return pool === null || values.length < MIN_USED_SHARE * pool.size ? repool([vector])[0] : vector;
}

function pooledBinaries({ values, nulls }: Vector): Vector {
  const builder = new PoolBuilder(false);
  const codes = Int32Array.from(values as (Uint8Array | null)[], (bytes) =>
    bytes === null ? 0 : builder.addBytes(bytes, 0, bytes.length),
  );
  return createVector("string", codes, nulls, builder.finish());
}

/** Posting a view copies all of its buffer, unless that is shared. */
function compact<A extends StorageArray>(array: A): A {
  if (Array.isArray(array) || isShared(array)) return array;
  return array.byteLength < MIN_USED_SHARE * array.buffer.byteLength ? (array.slice() as A) : array;
}

function textBytes(vector: Vector, { offsets }: StringPool): number {
  const codes = vector.values as NumberArray;
  const nulls = nullsOf(vector);
  let bytes = 0;
  for (let row = 0; row < codes.length; row++) {
    if (nulls[row] === 0) bytes += offsets[codes[row] + 1] - offsets[codes[row]];
  }
  return bytes;
}
