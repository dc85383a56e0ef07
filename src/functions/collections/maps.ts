import { QueryError } from "../../../runtime/errors.js";
import { checkedMap, MapBuilder } from "../../../runtime/scalars/collections/map-builder.js";
import type { ArrayValue, MapValue, Value } from "../../../runtime/values.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, ANY_ARRAY, ANY_MAP, repeated } from "../../expressions/parameters.js";
import { ArrayType, BOOLEAN, MapType, STRING, type StructField, StructType } from "../../types/data-type.js";
import { widerTypeWithoutStringPromotion } from "../coercion/common-type.js";
import { mergedType } from "../conditionals/merged-type.js";
import { requireOrderable } from "../predicates/comparisons.js";
import { generateStructs } from "./building-loops.js";
import { indexOfValue } from "./array-search.js";
import { listTypes, mismatch, requireTypedArguments, unexpectedType } from "./checks.js";
import { matchKey, widenAll } from "./common-types.js";
import { mapRulesFor } from "./constructors.js";
import { generateHasKey, generateMapPart } from "./loops.js";

export function entryFields({ keyType, valueType, valueContainsNull }: MapType): StructField[] {
  return [
    { name: "key", dataType: keyType, nullable: false },
    { name: "value", dataType: valueType, nullable: valueContainsNull },
  ];
}

export function entriesOf({ keys, values }: MapValue): ArrayValue {
  return keys.map((key, index) => [key, values[index]]);
}

export const mapKeys = scalar({
  name: "map_keys",
  doc: "The keys of a map, as an array.",
  examples: [["map_keys(map('x', 5, 'y', 8))", '["x","y"]']],
  parameters: { map: ANY_MAP },
  bind: ({ types: [type] }) => ({
    returns: new ArrayType((type as MapType).keyType),
    evaluate: (map: MapValue) => map.keys,
    generate: (site) => generateMapPart(site, 0),
  }),
});

export const mapValues = scalar({
  name: "map_values",
  doc: "The values of a map, as an array.",
  examples: [["map_values(map('x', 5, 'y', 8))", "[5,8]"]],
  parameters: { map: ANY_MAP },
  bind: ({ types: [type] }) => ({
    returns: new ArrayType((type as MapType).valueType),
    evaluate: (map: MapValue) => map.values,
    generate: (site) => generateMapPart(site, 1),
  }),
});

export const mapEntries = scalar({
  name: "map_entries",
  doc: "The entries of a map, as an array of structs of `key` and `value`.",
  examples: [["map_entries(map('x', 5))", '[{"key":"x","value":5}]']],
  parameters: { map: ANY_MAP },
  bind({ types: [type] }) {
    const entry = new StructType(entryFields(type as MapType));
    return {
      returns: new ArrayType(entry, false),
      evaluate: entriesOf,
      generate: (site) => generateStructs(site, entry),
    };
  },
});

export const mapContainsKey = scalar({
  name: "map_contains_key",
  doc: "Whether the map has an entry with the key.",
  examples: [["map_contains_key(map('x', NULL), 'x')", "true"]],
  foldsLate: true,
  parameters: { map: ANY, key: ANY },
  coerce(args, settings, name) {
    requireTypedArguments(name, args);
    return matchKey(args, settings, name, widerTypeWithoutStringPromotion);
  },
  bind({ name, types }) {
    requireOrderable(types[1], name);
    return {
      returns: BOOLEAN,
      evaluate: (map: MapValue, key: Value) => indexOfValue(map.keys, key) >= 0,
      generate: generateHasKey,
    };
  },
});

export const mapFromArrays = scalar({
  name: "map_from_arrays",
  doc: "Makes a map from an array of keys and an equally long array of values.",
  examples: [["map_from_arrays(array('x', 'y'), array(5, 8))", '{"x":5,"y":8}']],
  parameters: { keys: ANY_ARRAY, values: ANY_ARRAY },
  bind(call) {
    const [keysType, valuesType] = call.types as ArrayType[];
    const rules = mapRulesFor(call, keysType.elementType);
    return {
      returns: new MapType(keysType.elementType, valuesType.elementType, valuesType.containsNull),
      evaluate(keys: ArrayValue, values: ArrayValue) {
        if (keys.length === values.length) return checkedMap({ keys, values }, rules);
        throw new QueryError(
          "_LEGACY_ERROR_TEMP_2128",
          `A map cannot be made from ${keys.length} keys and ${values.length} values.`,
        );
      },
    };
  },
});

export const mapFromEntries = scalar({
  name: "map_from_entries",
  doc: "Makes a map from an array of structs of a key and a value. It is NULL if any of the structs is.",
  examples: [["map_from_entries(array(struct('x', 5), struct('y', 8)))", '{"x":5,"y":8}']],
  parameters: { entries: ANY },
  bind(call) {
    const [type] = call.types;
    if (type.kind !== "array" || type.elementType.kind !== "struct" || type.elementType.fields.length !== 2) {
      throw unexpectedType(call.name, 0, "an ARRAY of STRUCTs with two fields", type);
    }
    const [key, value] = type.elementType.fields;
    const rules = mapRulesFor(call, key.dataType);
    return {
      returns: new MapType(key.dataType, value.dataType, value.nullable),
      nullable: type.containsNull,
      evaluate(entries: ArrayValue) {
        if (entries.includes(null)) return null;
        const builder = new MapBuilder(rules);
        for (const entry of entries as ArrayValue[]) builder.put(entry[0], entry[1]);
        return builder.build();
      },
    };
  },
});

export const mapConcat = scalar({
  name: "map_concat",
  doc: "Makes one map of the entries of several, which may not share a key.",
  examples: [["map_concat(map('x', 5), map('y', 8))", '{"x":5,"y":8}']],
  foldsLate: true,
  parameters: { maps: repeated(ANY) },
  coerce(maps, settings, name) {
    const types = maps.map((map) => map.dataType);
    if (types.every((type) => type.kind === "map")) return widenAll(maps, settings, name);
    throw mismatch("MAP_CONCAT_DIFF_TYPES", `\`${name}\` takes only maps, not ${listTypes(types)}.`);
  },
  bind(call) {
    const returns =
      call.types.length === 0 ? new MapType(STRING, STRING) : (mergedType(call.types) as MapType);
    const rules = mapRulesFor(call, returns.keyType);
    return {
      returns,
      evaluate: (...maps: MapValue[]) =>
        maps.reduce((builder, map) => builder.putAll(map), new MapBuilder(rules)).build(),
    };
  },
});
