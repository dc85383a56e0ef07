import { checkedMap } from "../../../runtime/scalars/collections/map-builder.js";
import { union } from "../../../runtime/scalars/collections/sets.js";
import { type EqualityKey, equalityKey } from "../../../runtime/ordering.js";
import type { MapValue, Value } from "../../../runtime/values.js";
import { type DataType, MapType, NULL } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { widerCommonType } from "../coercion/common-type.js";
import { mergedType } from "../conditionals/merged-type.js";
import { scalar } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import type { LambdaFunction } from "../../expressions/lambda.js";
import { ANY_MAP, lambda } from "../../expressions/parameters.js";
import { requireOrderable } from "../predicates/comparisons.js";
import { generateFilteredMap, generateTransformedValues } from "./building-loops.js";
import { listTypes, mismatch, typedCollections, unexpectedType } from "./checks.js";
import { withKeyType } from "./common-types.js";
import { mapRulesFor } from "./constructors.js";
import { KEY_AND_VALUE, predicate } from "./lambda-inputs.js";

function applyToEntries({ keys, values }: MapValue, mapper: LambdaFunction): Value[] {
  return keys.map((key, index) => mapper(key, values[index]));
}

export const mapFilter = scalar({
  name: "map_filter",
  doc: "Keeps the entries for whose key and value a lambda is true.",
  examples: [["map_filter(map('x', 5, 'y', 8), (k, v) -> v > 6)", '{"y":8}']],
  parameters: { map: ANY_MAP, condition: predicate(KEY_AND_VALUE) },
  coerce: typedCollections(1),
  bind: ({ types }) => ({
    returns: types[0],
    generate: generateFilteredMap,
    evaluate(map: MapValue, condition: LambdaFunction) {
      const outcomes = applyToEntries(map, condition);
      const isKept = (_: Value, index: number): boolean => outcomes[index] === true;
      return { keys: map.keys.filter(isKept), values: map.values.filter(isKept) };
    },
  }),
});

export const transformKeys = scalar({
  name: "transform_keys",
  doc: "Replaces each key by what a lambda makes of the key and its value.",
  examples: [["transform_keys(map(1, 'x', 2, 'y'), (k, v) -> k * 10)", '{10:"x",20:"y"}']],
  parameters: { map: ANY_MAP, mapper: lambda(KEY_AND_VALUE) },
  coerce: typedCollections(1),
  bind(call) {
    const { valueType, valueContainsNull } = call.types[0] as MapType;
    const rules = mapRulesFor(call, call.types[1]);
    return {
      returns: new MapType(call.types[1], valueType, valueContainsNull),
      evaluate: (map: MapValue, mapper: LambdaFunction) =>
        checkedMap({ keys: applyToEntries(map, mapper), values: map.values }, rules),
    };
  },
});

export const transformValues = scalar({
  name: "transform_values",
  doc: "Replaces each value by what a lambda makes of its key and the value.",
  examples: [["transform_values(map('x', 5, 'y', 8), (k, v) -> v > 6)", '{"x":false,"y":true}']],
  parameters: { map: ANY_MAP, mapper: lambda(KEY_AND_VALUE) },
  coerce: typedCollections(1),
  bind: ({ types, nullables }) => ({
    returns: new MapType((types[0] as MapType).keyType, types[1], nullables[1]),
    generate: generateTransformedValues,
    evaluate: (map: MapValue, mapper: LambdaFunction) => ({
      keys: map.keys,
      values: applyToEntries(map, mapper),
    }),
  }),
});

function widenKeys(args: readonly Expression[], settings: Settings, name: string): Expression[] {
  const maps = args.slice(0, 2);
  // Widening whole map types refuses any cast that could turn a key into NULL.
  const keysOnly = maps.map(({ dataType }, index) => {
    if (dataType.kind !== "map") throw unexpectedType(name, index, "a MAP", dataType);
    return new MapType(dataType.keyType, NULL);
  });
  const common = widerCommonType(keysOnly, settings);
  if (common?.kind !== "map") {
    const keyTypes = listTypes(keysOnly.map((type) => type.keyType));
    throw mismatch("MAP_ZIP_WITH_DIFF_TYPES", `\`${name}\` cannot match keys of the types ${keyTypes}.`);
  }
  return [...maps.map((map) => withKeyType(map, common.keyType, settings)), ...args.slice(2)];
}

function mergedKeyType(left: DataType, right: DataType): DataType {
  return mergedType([(left as MapType).keyType, (right as MapType).keyType]);
}

function lookupOf({ keys, values }: MapValue): Map<EqualityKey, Value> {
  return new Map(keys.map((key, index) => [equalityKey(key), values[index]]));
}

function zipMaps(left: MapValue, right: MapValue, combine: LambdaFunction): MapValue {
  const keys = union(left.keys, right.keys);
  const leftValues = lookupOf(left);
  const rightValues = lookupOf(right);
  const values = keys.map((key) => {
    const identity = equalityKey(key);
    return combine(key, leftValues.get(identity) ?? null, rightValues.get(identity) ?? null);
  });
  return { keys, values };
}

export const mapZipWith = scalar({
  name: "map_zip_with",
  doc: "Makes a map of the keys of both maps. A lambda makes each value from the key and its two values, NULL where one is missing.",
  examples: [["map_zip_with(map('x', 5), map('x', 1, 'y', 2), (k, a, b) -> a + b)", '{"x":6,"y":null}']],
  parameters: {
    left: ANY_MAP,
    right: ANY_MAP,
    combine: lambda((maps) => [
      { dataType: mergedKeyType(maps[0].dataType, maps[1].dataType), nullable: false },
      ...maps.map((map) => ({ dataType: (map.dataType as MapType).valueType, nullable: true })),
    ]),
  },
  coerce: widenKeys,
  bind({ name, types, nullables }) {
    const keyType = mergedKeyType(types[0], types[1]);
    requireOrderable(keyType, name);
    return { returns: new MapType(keyType, types[2], nullables[2]), evaluate: zipMaps };
  },
});
