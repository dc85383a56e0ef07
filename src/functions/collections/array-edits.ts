/** Functions that make an array by adding, dropping or rearranging elements. */
import {
  concatArrays,
  insertElement,
  repeatElement,
  sliceArray,
  zipArrays,
} from "../../../runtime/scalars/collections/arrays.js";
import { valuesEqual } from "../../../runtime/ordering.js";
import type { ArrayValue, Value } from "../../../runtime/values.js";
import { ArrayType, INT, STRING, StructType } from "../../types/data-type.js";
import { withoutAlias } from "../../expressions/attribute.js";
import { mergedType } from "../conditionals/merged-type.js";
import { type CallSite, type Implementation, rewritten, scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { ANY, ANY_ARRAY, exactly, repeated } from "../../expressions/parameters.js";
import { callFunction } from "../resolve-call.js";
import { orderableArrayType } from "./array-search.js";
import {
  generateCompacted,
  generateExtended,
  generateFlattened,
  generateRemoved,
  generateRepeated,
  generateSlice,
  generateStructs,
} from "./building-loops.js";
import { unexpectedType } from "./checks.js";
import { matchElement, asPosition } from "./common-types.js";
import { evenPlaces, inheritedName, oddPlaces } from "./structs.js";

/** The element, which comes last, may be NULL; any other NULL argument makes the result NULL. */
function bindInsertion(
  { types, nullables }: CallSite,
  insert: (array: ArrayValue, ...rest: never[]) => Value,
): Implementation {
  return {
    returns: new ArrayType(mergedType([(types[0] as ArrayType).elementType, types[types.length - 1]])),
    acceptsNulls: true,
    nullable: nullables.slice(0, -1).includes(true),
    evaluate: (array: ArrayValue | null, ...rest: never[]) =>
      array === null ? null : insert(array, ...rest),
  };
}

const ADDITION_SIGNATURE = {
  parameters: { array: ANY, element: ANY },
  coerce: (...[args, settings, name]: Parameters<typeof matchElement>) => {
    if (args[0].dataType.kind !== "array") throw unexpectedType(name, 0, "an ARRAY", args[0].dataType);
    return matchElement(args, settings, name);
  },
};

export const arrayAppend = scalar({
  ...ADDITION_SIGNATURE,
  name: "array_append",
  doc: "Adds an element, which may be NULL, at the end of an array.",
  examples: [["array_append(array(5, 8), 13)", "[5,8,13]"]],
  foldsLate: true,
  bind: (call) => ({
    ...bindInsertion(call, (array, element: Value) => insertElement(array, -1, element)),
    generate: (site) => generateExtended(site, "end"),
  }),
});

export const arrayPrepend = scalar({
  ...ADDITION_SIGNATURE,
  name: "array_prepend",
  doc: "Adds an element, which may be NULL, at the start of an array.",
  examples: [["array_prepend(array(5, 8), 3)", "[3,5,8]"]],
  foldsLate: true,
  bind: (call) => ({
    ...bindInsertion(call, (array, element: Value) => insertElement(array, 1, element)),
    generate: (site) => generateExtended(site, "start"),
  }),
});

export const arrayInsert = scalar({
  name: "array_insert",
  doc: "Inserts an element at a position counted from 1, or from -1 at the end. NULLs fill the gap to a position outside the array.",
  examples: [["array_insert(array(5, 8), 2, 6), array_insert(array(5), 3, 6)", "[5,6,8]\t[5,null,6]"]],
  parameters: { array: ANY, position: ANY, element: ANY },
  coerce([array, position, element], settings, name) {
    // What is no array is reported first, by `matchElement`.
    const index = array.dataType.kind === "array" ? asPosition(position, settings, name) : position;
    const [widenedArray, widenedElement] = matchElement([array, element], settings, name);
    return [widenedArray, index, widenedElement];
  },
  bind: (call) =>
    bindInsertion(call, (array, position: number | null, element: Value) =>
      position === null ? null : insertElement(array, position, element),
    ),
});

export const arrayRemove = scalar({
  name: "array_remove",
  doc: "Drops every element that equals the value.",
  examples: [["array_remove(array(5, 8, NULL, 5), 5)", "[8,null]"]],
  parameters: { array: ANY, value: ANY },
  coerce: matchElement,
  bind: (call) => ({
    returns: orderableArrayType(call),
    evaluate: (array: ArrayValue, value: Value) => array.filter((element) => !valuesEqual(element, value)),
    generate: generateRemoved,
  }),
});

export const arrayCompact = scalar({
  name: "array_compact",
  doc: "Drops the NULL elements.",
  examples: [["array_compact(array(NULL, 5, NULL, 8))", "[5,8]"]],
  foldsLate: true,
  parameters: { array: ANY_ARRAY },
  bind: ({ types: [type] }) => ({
    returns: new ArrayType((type as ArrayType).elementType, false),
    evaluate: (array: ArrayValue) => array.filter((element) => element !== null),
    generate: generateCompacted,
  }),
});

export const arrayRepeat = scalar({
  name: "array_repeat",
  doc: "An array that holds the element `count` times.",
  examples: [["array_repeat('la', 3)", '["la","la","la"]']],
  parameters: { element: ANY, count: exactly(INT) },
  bind: ({ types, nullables }) => ({
    returns: new ArrayType(types[0], nullables[0]),
    acceptsNulls: true,
    nullable: nullables[1],
    evaluate: (element: Value, count: number | null) =>
      count === null ? null : repeatElement(element, count),
    generate: generateRepeated,
    loops: true,
  }),
});

export const slice = scalar({
  name: "slice",
  doc: "Up to `length` elements, from a position counted from 1, or from -1 at the end.",
  examples: [["slice(array(3, 5, 8, 13), -3, 2)", "[5,8]"]],
  parameters: { array: ANY_ARRAY, start: INT, length: INT },
  bind: ({ types }) => ({ returns: types[0], evaluate: sliceArray, generate: generateSlice }),
});

export const flatten = scalar({
  name: "flatten",
  doc: "Joins an array of arrays into one array. It is NULL if any of them is.",
  examples: [["flatten(array(array(3), array(), array(5, 8)))", "[3,5,8]"]],
  parameters: { arrays: ANY },
  bind({ name, types: [type] }) {
    if (type.kind !== "array" || type.elementType.kind !== "array") {
      throw unexpectedType(name, 0, "an ARRAY of ARRAYs", type);
    }
    return {
      returns: type.elementType,
      nullable: type.containsNull,
      evaluate: (arrays: ArrayValue) =>
        arrays.includes(null) ? null : concatArrays(arrays as ArrayValue[], name),
      generate: generateFlattened,
    };
  },
});

/** `bind` sees no expressions, so the names of the fields reach it as constants. */
export const zipNamedArrays = scalar({
  name: "zip_named_arrays",
  internal: true,
  doc: "Zips alternating field names and arrays into an array of structs.",
  examples: [],
  parameters: { namesAndArrays: repeated(ANY) },
  bind(call) {
    const fields = evenPlaces(call.types).map((_, index) => ({
      name: call.requireConstant(2 * index) as string,
      dataType: (call.types[2 * index + 1] as ArrayType).elementType,
      nullable: true,
    }));
    const struct = new StructType(fields);
    return {
      returns: new ArrayType(struct, false),
      generate: (site) => generateStructs(site, struct),
      evaluate: (...args: ArrayValue[]) => zipArrays(oddPlaces(args), (elements) => elements),
    };
  },
});

export const arraysZip = rewritten({
  name: "arrays_zip",
  doc: "An array whose nth struct holds the nth element of each array, or NULL where that array is shorter.",
  examples: [["arrays_zip(array(5, 8), array('x'))", '[{"0":5,"1":"x"},{"0":8,"1":null}]']],
  foldsLate: true,
  parameters: { arrays: repeated(ANY_ARRAY) },
  rewrite(arrays, settings) {
    const namesAndArrays = arrays.flatMap((array, index) => [
      new Literal(inheritedName(array) ?? String(index), STRING),
      withoutAlias(array),
    ]);
    return callFunction(zipNamedArrays, namesAndArrays, settings);
  },
});
