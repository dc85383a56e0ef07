/** Rebuilds a nested field from the levels of its leaves, as columns of offsets and children. */
import type { NestedPool, Nesting, Shape } from "../../../../runtime/columns/nested-pool.js";
import { newPoolId } from "../../../../runtime/columns/string-pool.js";
import { takeRows } from "../../../../runtime/columns/take.js";
import { createVector, type Vector } from "../../../../runtime/columns/vector.js";
import type { Steps } from "../../../../runtime/scheduling/steps.js";
import type { StructType } from "../../../types/data-type.js";
import { reviveType, shapeOf } from "../../../types/type-traits.js";
import { check } from "../../stores/input-file.js";
import { Scratch } from "../../stores/scratch.js";
import { constantVector, fillAscending } from "../vectors/select.js";
import type { DecodedChunk } from "./column-chunk.js";
import { type Group, type Leaf, leavesOf, type SchemaNode } from "./schema.js";

const INCONSISTENT = "the parts of a nested column do not agree";

const placeMemory = new Scratch();

/** The levels of one leaf. Every leaf records the shape of all that is above it. */
interface Guide {
  readonly repetitions: Uint8Array;
  readonly definitions: Uint8Array;
}

/**
 * The result has a row for each element of the nearest list around the field, which is where the definition level
 * reaches `elementDefinition`; outside any list, for each row of the file.
 */
export function* assemble(
  node: SchemaNode,
  chunkOf: (leaf: Leaf) => DecodedChunk,
  elementDefinition = 0,
): Steps<Vector> {
  yield;
  if (node.shape === "leaf") return elementsOf(chunkOf(node), elementDefinition);
  const isStruct = node.shape === "struct";
  const parts: Vector[] = [];
  for (const child of node.children) {
    parts.push(yield* assemble(child, chunkOf, isStruct ? elementDefinition : node.definition + 1));
  }
  const { length } = parts[0].values;
  check(
    parts.every(({ values }) => values.length === length),
    INCONSISTENT,
  );
  const { levels } = chunkOf(leavesOf(node)[0]);
  if (isStruct && !levels.hasNulls) return structsOf(node, parts, null);

  const guide = {
    repetitions: levels.repetitions ?? new Uint8Array(levels.count),
    definitions: levels.definitions(),
  };
  const starts = placeMemory.takeInts(levels.count + 1);
  const flags = new Uint8Array(levels.count + 1);
  const count = findRows(guide, node, elementDefinition, starts, flags);
  const nulls = flags.subarray(0, count).includes(1) ? flags.slice(0, count) : null;
  if (isStruct) {
    check(count === length, INCONSISTENT);
    return structsOf(node, parts, nulls);
  }
  check(starts[0] === 0 && starts[count] === length, INCONSISTENT);
  const offsets = starts.slice(0, count + 1);
  if (node.shape === "list") return nestedVector("array", count, offsets, parts, nulls);
  const { children } = parts[0].pool as NestedPool;
  check(children[0].nulls === null, "a map has a NULL key");
  return nestedVector("map", count, offsets, children, nulls);
}

/** A leaf also has a place for each list around it that is empty or NULL. */
function elementsOf({ vector, levels }: DecodedChunk, elementDefinition: number): Vector {
  if (elementDefinition === 0 || !levels.hasNulls) return vector;
  const places = placeMemory.takeInts(levels.count);
  const count = findReaching(levels.definitions(), elementDefinition, places);
  const source = count === levels.present ? { ...vector, nulls: null } : vector;
  return takeRows({ length: levels.count, columns: [source] }, places.subarray(0, count)).columns[0];
}

// These loops have no branches, since lengths of lists and NULLs are hard to predict.
function findReaching(definitions: Uint8Array, level: number, places: Int32Array): number {
  let count = 0;
  for (let place = 0; place < definitions.length; place++) {
    places[count] = place;
    count += (level - 1 - definitions[place]) >>> 31;
  }
  return count;
}

/** Notes for each row of a group whether it is NULL and, for a list, where its elements start. Returns their number. */
function findRows(
  { repetitions, definitions }: Guide,
  { repetition, definition }: Group,
  elementDefinition: number,
  starts: Int32Array,
  nulls: Uint8Array,
): number {
  let rows = 0;
  let elements = 0;
  for (let place = 0; place < definitions.length; place++) {
    const defined = definitions[place];
    const deeper = repetitions[place] - repetition;
    starts[rows] = elements;
    nulls[rows] = (defined - definition) >>> 31;
    rows += ((deeper - 1) & (elementDefinition - 1 - defined)) >>> 31;
    elements += ((deeper - 2) & (definition - defined)) >>> 31;
  }
  starts[rows] = elements;
  return rows;
}

function structsOf({ type, positions }: Group, parts: readonly Vector[], nulls: Uint8Array | null): Vector {
  const { length } = parts[0].values;
  const fields =
    positions === undefined
      ? parts
      : (reviveType(type) as StructType).fields.map(
          ({ dataType }, position) =>
            parts[positions.indexOf(position)] ?? allNulls(shapeOf(dataType), length),
        );
  return nestedVector("struct", length, new Int32Array(0), fields, nulls);
}

/** Stands in for a field that is not read. */
function allNulls(shape: Shape, length: number): Vector {
  if (typeof shape === "string") return constantVector(shape, null, length);
  const isStruct = shape.nesting === "struct";
  const children = shape.children.map((child) => allNulls(child, isStruct ? length : 0));
  const offsets = new Int32Array(isStruct ? 0 : length + 1);
  return nestedVector(shape.nesting, length, offsets, children, new Uint8Array(length).fill(1));
}

function nestedVector(
  nesting: Nesting,
  size: number,
  offsets: Int32Array,
  children: readonly Vector[],
  nulls: Uint8Array | null,
): Vector {
  const pool: NestedPool = {
    id: newPoolId(),
    size,
    nesting,
    offsets,
    children,
    distinct: false,
    isStored: false,
  };
  return createVector("object", fillAscending(new Int32Array(size)), nulls, pool);
}
