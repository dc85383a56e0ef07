import { checkedMap, MapBuilder, type MapRules } from "../../../runtime/scalars/collections/map-builder.js";
import type { Value } from "../../../runtime/values.js";
import { type CallSite, scalar } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { ArrayType, type DataType, MapType } from "../../types/data-type.js";
import { literalSql } from "../../types/text/literal-sql.js";
import { containsType, isFloating, typeSql } from "../../types/type-traits.js";
import { mergedType } from "../conditionals/merged-type.js";
import { mismatch } from "./checks.js";
import { widenAll } from "./common-types.js";
import { inlineArray } from "./inline.js";
import { evenPlaces, oddPlaces, requirePairs } from "./structs.js";

export const array = scalar({
  name: "array",
  fails: "never",
  doc: "Makes an array of the arguments, widened to one type.",
  examples: [["array(4, 2.5, NULL)", "[4.0,2.5,null]"]],
  parameters: { elements: repeated(ANY) },
  coerce: widenAll,
  bind: ({ types, nullables }) => ({
    returns: new ArrayType(mergedType(types), nullables.includes(true)),
    acceptsNulls: true,
    evaluate: (...elements: Value[]) => elements,
    generate: ({ builder, operands }) => inlineArray(builder, operands, types),
  }),
});

/** Checks that the type can be a map's key, and reads the session's policy on repeated keys. */
export function mapRulesFor({ name, settings }: CallSite, keyType: DataType): MapRules {
  if (containsType(keyType, ({ kind }) => kind === "map")) {
    throw mismatch("INVALID_MAP_KEY_TYPE", `\`${name}\` cannot use ${typeSql(keyType)} as a map's key.`);
  }
  return {
    lastWins: settings.entries.get("spark.sql.mapKeyDedupPolicy")?.trim().toUpperCase() === "LAST_WIN",
    describeKey: (key) => literalSql(key, keyType),
  };
}

export const map = scalar({
  name: "map",
  doc: "Makes a map from alternating keys and values. A key may be neither NULL nor repeated.",
  examples: [["map('low', 1, 'high', 9)", '{"high":9,"low":1}']],
  parameters: { keysAndValues: repeated(ANY) },
  coerce(args, settings, name) {
    requirePairs(name, args.length);
    const keys = widenAll(evenPlaces(args), settings, name, "CREATE_MAP_KEY_DIFF_TYPES");
    const values = widenAll(oddPlaces(args), settings, name, "CREATE_MAP_VALUE_DIFF_TYPES");
    return keys.flatMap((key, index) => [key, values[index]]);
  },
  bind(call) {
    const keyType = mergedType(evenPlaces(call.types));
    const rules = mapRulesFor(call, keyType);
    // When it folds a map of constants, Spark turns a key of -0.0 into 0.0.
    const isFolded =
      isFloating(keyType) && call.types.every((_, index) => call.constant(index) !== undefined);
    return {
      returns: new MapType(
        keyType,
        mergedType(oddPlaces(call.types)),
        oddPlaces(call.nullables).includes(true),
      ),
      acceptsNulls: true,
      evaluate(...args: Value[]) {
        const entries = { keys: evenPlaces(args), values: oddPlaces(args) };
        return isFolded ? new MapBuilder(rules).putAll(entries).build() : checkedMap(entries, rules);
      },
    };
  },
});
