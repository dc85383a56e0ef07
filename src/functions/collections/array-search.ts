/** Functions that look for something in an array. */
import { QueryError } from "../../../runtime/errors.js";
import { valuesEqual } from "../../../runtime/ordering.js";
import { extremeElement, zeroIndexError } from "../../../runtime/scalars/collections/arrays.js";
import type { ArrayValue, MapValue, Value } from "../../../runtime/values.js";
import { type CallSite, type Implementation, scalar, type Signature } from "../../expressions/declaration.js";
import { ANY, ANY_ARRAY, ANY_MAP, exactly, oneOf } from "../../expressions/parameters.js";
import { type ArrayType, BOOLEAN, INT, LONG } from "../../types/data-type.js";
import { booleanEntry } from "../../types/settings.js";
import { widerTypeWithoutStringPromotion } from "../coercion/common-type.js";
import { requireOrderable } from "../predicates/comparisons.js";
import { requireTypedArguments, typedCollections, unexpectedType } from "./checks.js";
import { asPosition, matchElement, matchKey } from "./common-types.js";
import {
  generateContains,
  generateElementAt,
  generateExtremeElement,
  generateItem,
  generateMapValue,
  generatePosition,
  generateSize,
} from "./loops.js";

export function indexOfValue(array: ArrayValue, wanted: Value): number {
  return array.findIndex((element) => valuesEqual(element, wanted));
}

export function orderableArrayType({ name, types }: CallSite): ArrayType {
  const type = types[0] as ArrayType;
  requireOrderable(type.elementType, name);
  return type;
}

function sizeOf(collection: ArrayValue | MapValue): number {
  return "length" in collection ? collection.length : collection.keys.length;
}

export const size = scalar({
  name: "size",
  fails: "never",
  aliases: ["cardinality"],
  doc: "The number of elements in an array or of entries in a map. With ANSI mode off, it is -1 for NULL.",
  examples: [["size(array(5, NULL)), size(map())", "2\t0"]],
  parameters: { collection: exactly(oneOf(ANY_ARRAY, ANY_MAP)) },
  bind({ settings }) {
    const countsNull = !settings.ansi && booleanEntry(settings.entries, "spark.sql.legacy.sizeOfNull", true);
    return {
      returns: INT,
      acceptsNulls: countsNull,
      generate: generateSize,
      evaluate: (collection: ArrayValue | MapValue | null) => (collection === null ? -1 : sizeOf(collection)),
    };
  },
});

export const arraySize = scalar({
  name: "array_size",
  doc: "The number of elements in an array.",
  examples: [["array_size(array(5, NULL, 5))", "3"]],
  foldsLate: true,
  parameters: { array: exactly(ANY_ARRAY) },
  returns: INT,
  evaluate: sizeOf,
  generate: generateSize,
});

export const arrayContains = scalar({
  name: "array_contains",
  doc: "Whether the array holds the value; NULL if it does not but holds a NULL.",
  examples: [["array_contains(array(5, 8), 8), array_contains(array(5, NULL), 8)", "true\tNULL"]],
  parameters: { array: ANY, value: ANY },
  coerce([array, value], settings, name) {
    requireTypedArguments(name, [array, value]);
    if (array.dataType.kind !== "array") throw unexpectedType(name, 0, "an ARRAY", array.dataType);
    return matchElement([array, value], settings, name, widerTypeWithoutStringPromotion);
  },
  bind: (call) => ({
    returns: BOOLEAN,
    nullable: orderableArrayType(call).containsNull,
    evaluate: (array: ArrayValue, value: Value) =>
      indexOfValue(array, value) >= 0 || (array.includes(null) ? null : false),
    generate: generateContains,
  }),
});

export const arrayPosition = scalar({
  name: "array_position",
  doc: "The position, from 1, at which the value first occurs in the array, or 0.",
  examples: [["array_position(array('x', 'y', 'y'), 'y')", "2"]],
  parameters: { array: ANY, value: ANY },
  coerce([array, value], settings, name) {
    requireTypedArguments(name, [array]);
    if (array.dataType.kind !== "array") throw unexpectedType(name, 0, "an ARRAY", array.dataType);
    return matchElement([array, value], settings, name);
  },
  bind(call) {
    orderableArrayType(call);
    return {
      returns: LONG,
      evaluate: (array: ArrayValue, value: Value) => BigInt(indexOfValue(array, value) + 1),
      generate: generatePosition,
    };
  },
});

function bindExtreme(call: CallSite, direction: 1 | -1): Implementation {
  return {
    returns: orderableArrayType(call).elementType,
    nullable: true,
    evaluate: (array: ArrayValue) => extremeElement(array, direction),
    generate: (site) => generateExtremeElement(site, direction > 0),
  };
}

export const arrayMax = scalar({
  name: "array_max",
  doc: "The greatest element that is not NULL.",
  examples: [["array_max(array(5, NULL, 8))", "8"]],
  parameters: { array: ANY_ARRAY },
  bind: (call) => bindExtreme(call, 1),
});

export const arrayMin = scalar({
  name: "array_min",
  doc: "The least element that is not NULL.",
  examples: [["array_min(array(5, NULL, 8))", "5"]],
  parameters: { array: ANY_ARRAY },
  bind: (call) => bindExtreme(call, -1),
});

export const get = scalar({
  name: "get",
  doc: "The element at an index counted from 0, or NULL if there is none.",
  examples: [["get(array('x', 'y'), 1), get(array('x', 'y'), 2)", "y\tNULL"]],
  parameters: { array: ANY_ARRAY, index: INT },
  coerce: typedCollections(1),
  bind: ({ types: [type] }) => ({
    returns: (type as ArrayType).elementType,
    nullable: true,
    evaluate: (array: ArrayValue, index: number) => array[index] ?? null,
    generate: (site) => generateItem(site, false),
  }),
});

const ELEMENT_AT_SIGNATURE: Pick<Signature, "parameters" | "coerce"> = {
  parameters: { collection: ANY, positionOrKey: ANY },
  coerce([collection, selector], settings, name) {
    const { dataType } = collection;
    if (dataType.kind === "array") return [collection, asPosition(selector, settings, name)];
    if (dataType.kind === "map") return matchKey([collection, selector], settings, name);
    throw unexpectedType(name, 0, "an ARRAY or a MAP", dataType);
  },
};

function bindElementAt({ name, types: [type] }: CallSite, failsOutside: boolean): Implementation {
  if (type.kind === "map") {
    requireOrderable(type.keyType, name);
    return {
      returns: type.valueType,
      nullable: true,
      evaluate: ({ keys, values }: MapValue, key: Value) => values[indexOfValue(keys, key)] ?? null,
      generate: generateMapValue,
    };
  }
  const { elementType, containsNull } = type as ArrayType;
  return {
    returns: elementType,
    nullable: containsNull || !failsOutside,
    generate: (site) => generateElementAt(site, failsOutside),
    evaluate(array: ArrayValue, position: number) {
      if (position === 0) throw zeroIndexError(name);
      if (Math.abs(position) <= array.length) {
        return array[position > 0 ? position - 1 : array.length + position];
      }
      if (!failsOutside) return null;
      throw new QueryError(
        "INVALID_ARRAY_INDEX_IN_ELEMENT_AT",
        `An array of ${array.length} elements has no position ${position}. try_element_at gives NULL for it.`,
      );
    },
  };
}

export const elementAt = scalar({
  ...ELEMENT_AT_SIGNATURE,
  name: "element_at",
  fails: "onOrdinaryData",
  doc: "An array's element at a position counted from 1, or from -1 at the end; or a map's value for a key. In ANSI mode a position outside the array is an error.",
  examples: [["element_at(array('x', 'y'), -1), element_at(map('k', 3), 'k')", "y\t3"]],
  bind: (call) => bindElementAt(call, call.settings.ansi),
});

export const tryElementAt = scalar({
  ...ELEMENT_AT_SIGNATURE,
  name: "try_element_at",
  doc: "Like `element_at`, but NULL for a position outside the array.",
  examples: [["try_element_at(array('x', 'y'), 3)", "NULL"]],
  foldsLate: true,
  bind: (call) => bindElementAt(call, false),
});
