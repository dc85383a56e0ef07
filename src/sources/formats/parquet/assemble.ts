import { valueReader } from "../../../../runtime/columns/vector.js";
import { forEachInSteps, type Steps } from "../../../../runtime/scheduling/steps.js";
import type { ArrayValue, Value } from "../../../../runtime/values.js";
import { check } from "../../stores/input-file.js";
import { mapOfEntries } from "../vectors/maps.js";
import type { DecodedChunk } from "./column-chunk.js";
import { type Leaf, leavesOf, type SchemaNode } from "./schema.js";

const INCONSISTENT = "the parts of a nested column do not agree";

/**
 * Rebuilds a nested field from the levels of its leaves. The result has a value for each place where the
 * field's parent exists, which is where the definition level reaches `parentDefinition`.
 */
export function* assemble(
  node: SchemaNode,
  chunkOf: (leaf: Leaf) => DecodedChunk,
  parentDefinition = 0,
): Steps<Value[]> {
  // Every leaf records the shape of all that is above it, so any one will do.
  const [guide] = leavesOf(node);
  const { vector, levels } = chunkOf(guide);
  const { repetitions } = levels;
  const definitions = levels.definitions();
  const isList = node.shape === "list" || node.shape === "map";
  const childDefinition = isList ? node.definition + 1 : node.definition;
  const parts: Value[][] = [];
  for (const child of node.shape === "leaf" ? [] : node.children) {
    parts.push(yield* assemble(child, chunkOf, childDefinition));
  }
  const read = valueReader(vector);

  const values: Value[] = [];
  let list: Value[] | null = null;
  let next = 0;
  const addEntry = (at: number): void => {
    const definition = definitions === null ? guide.definition : definitions[at];
    const repetition = repetitions === null ? 0 : repetitions[at];
    if (repetition <= node.repetition && definition >= parentDefinition) {
      list = null;
      if (definition < node.definition) values.push(null);
      else if (isList) values.push((list = []));
      else if (node.shape === "leaf") values.push(read(at));
      else values.push(rowOf(parts, next++));
    }
    if (isList && repetition <= node.repetition + 1 && definition >= childDefinition) {
      check(list !== null, INCONSISTENT);
      list.push(parts[0][next++]);
    }
  };
  yield* forEachInSteps(vector.values.length, addEntry);
  check(
    parts.every((part) => part.length === next),
    INCONSISTENT,
  );
  if (node.shape === "map") {
    yield* forEachInSteps(values.length, (at) => (values[at] &&= mapOfEntries(values[at] as ArrayValue[])));
  }
  return values;
}

function rowOf(columns: readonly Value[][], row: number): Value[] {
  return columns.map((column) => column[row]);
}
