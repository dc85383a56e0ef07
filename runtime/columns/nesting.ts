/** Takes nested values apart into the columns of a `NestedPool`. */
import { QueryError } from "../errors.js";
import { mapInSteps, type Steps } from "../scheduling/steps.js";
import { type ArrayValue, INT_MAX, type MapValue, type Value, type ValueKind } from "../values.js";
import { isNestedPool, type NestedPool, type NestedShape, type Shape } from "./nested-pool.js";
import { allocate, type NumberArray, sharedCopyOf } from "./storage.js";
import { newPoolId } from "./string-pool.js";
import { takeRows } from "./take.js";
import { type Batch, createVector, type Vector, vectorOf } from "./vector.js";

/** The parts of one vector's values, in order. */
export interface Parts {
  /** How many rows of the children each value has. */
  readonly lengths: Int32Array;
  readonly children: readonly Vector[];
}

export function kindOfShape(shape: Shape): ValueKind {
  return typeof shape === "string" ? shape : "object";
}

/** Gives the vectors one new pool, with an entry for each row. `joinParts` makes one batch of their parts. */
export function* renest(
  vectors: readonly Vector[],
  shape: NestedShape,
  joinParts: (batches: readonly Batch[]) => Steps<Batch>,
  isStored: boolean,
): Steps<Vector[]> {
  const size = vectors.reduce((rows, { values }) => rows + values.length, 0);
  const offsets = allocate("int32", size + 1, isStored);
  const codes = allocate("int32", size, isStored);
  const partBatches: Batch[] = [];
  let first = 0;
  const coded = yield* mapInSteps(vectors, (vector) => {
    const { lengths, children } = partsOf(vector, shape);
    const end = first + lengths.length;
    appendOffsets(offsets, first, lengths);
    partBatches.push({ length: offsets[end] - offsets[first], columns: children });
    for (let code = first; code < end; code++) codes[code] = code;
    const values = codes.subarray(first, end);
    first = end;
    return { values, nulls: vector.nulls && (isStored ? sharedCopyOf(vector.nulls) : vector.nulls) };
  });
  const pool: NestedPool = {
    id: newPoolId(),
    size,
    nesting: shape.nesting,
    offsets: shape.nesting === "struct" ? new Int32Array(0) : offsets,
    children: (yield* joinParts(partBatches.splice(0))).columns,
    distinct: false,
    isStored,
  };
  return coded.map(({ values, nulls }) => createVector("object", values, nulls, pool));
}

/** A NULL array or map has no rows in the children, and a NULL struct has one of NULLs. */
export function partsOf(vector: Vector, shape: NestedShape): Parts {
  return isNestedPool(vector.pool)
    ? partsInPool(vector, vector.pool)
    : partsOfObjects(vector.values as Value[], shape);
}

function partsOfObjects(values: readonly Value[], { nesting, children }: NestedShape): Parts {
  const lengths = new Int32Array(values.length).fill(nesting === "struct" ? 1 : 0);
  const vectors = children.map((child, position) => {
    const parts: Value[] = [];
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (nesting === "struct") {
        parts.push(value === null ? null : (value as ArrayValue)[position]);
      } else if (value !== null) {
        const list =
          nesting === "array"
            ? (value as ArrayValue)
            : (value as MapValue)[position === 0 ? "keys" : "values"];
        lengths[row] = list.length;
        for (let index = 0; index < list.length; index++) parts.push(list[index]);
      }
    }
    return vectorOf(kindOfShape(child), parts);
  });
  return { lengths, children: vectors };
}

function partsInPool({ values, nulls }: Vector, { nesting, offsets, children }: NestedPool): Parts {
  const codes = values as NumberArray;
  const lengths = new Int32Array(codes.length).fill(1);
  const isStruct = nesting === "struct";
  let total = codes.length;
  let isInOrder = true;
  for (let row = 0; row < codes.length; row++) {
    isInOrder &&= codes[row] === row;
    if (isStruct) continue;
    lengths[row] = nulls !== null && nulls[row] !== 0 ? 0 : offsets[codes[row] + 1] - offsets[codes[row]];
    total += lengths[row] - 1;
  }
  if (isInOrder && total === children[0]?.values.length) return { lengths, children };

  const rows = isStruct ? Int32Array.from(codes) : new Int32Array(requireCountable(total));
  for (let row = 0, next = 0; !isStruct && row < codes.length; row++) {
    for (let index = 0; index < lengths[row]; index++) rows[next++] = offsets[codes[row]] + index;
  }
  return { lengths, children: takeRows({ length: 0, columns: children }, rows).columns };
}

/** Fills in where each of these values ends, after the `first` that are there. */
export function appendOffsets(offsets: Int32Array, first: number, lengths: Int32Array): void {
  let end = offsets[first];
  for (let row = 0; row < lengths.length; row++) offsets[first + row + 1] = end += lengths[row];
  requireCountable(end);
}

function requireCountable(elements: number): number {
  if (elements <= INT_MAX) return elements;
  throw new QueryError(
    "LIMIT_EXCEEDED.MEMORY",
    `The arrays of one column hold more than ${INT_MAX} elements.`,
  );
}
