import {
  difference,
  distinctElements,
  intersection,
  overlap,
  union,
} from "../../../runtime/scalars/collections/sets.js";
import { type CallSite, scalar } from "../../expressions/declaration.js";
import { ANY, ANY_ARRAY } from "../../expressions/parameters.js";
import { ArrayType, BOOLEAN } from "../../types/data-type.js";
import { mergedType } from "../conditionals/merged-type.js";
import { orderableArrayType } from "./array-search.js";
import { generateSetOperation } from "./building-loops.js";
import { matchArrays } from "./common-types.js";
import { generateDistinct, generateOverlap } from "./loops.js";

const TWO_ARRAYS = { parameters: { left: ANY, right: ANY }, coerce: matchArrays };

function mergedArrayType(call: CallSite): ArrayType {
  orderableArrayType(call);
  return mergedType(call.types) as ArrayType;
}

export const arrayDistinct = scalar({
  name: "array_distinct",
  doc: "Drops every element that equals an earlier one.",
  examples: [["array_distinct(array(8, 5, 8, NULL, NULL))", "[8,5,null]"]],
  parameters: { array: ANY_ARRAY },
  bind: (call) => ({
    returns: orderableArrayType(call),
    evaluate: distinctElements,
    generate: generateDistinct,
  }),
});

export const arrayUnion = scalar({
  ...TWO_ARRAYS,
  name: "array_union",
  doc: "The distinct elements that are in either array.",
  examples: [["array_union(array(8, 5, 8), array(5, 13))", "[8,5,13]"]],
  bind: (call) => ({
    returns: mergedArrayType(call),
    evaluate: union,
    generate: (site) => generateSetOperation(site, "union"),
  }),
});

export const arrayIntersect = scalar({
  ...TWO_ARRAYS,
  name: "array_intersect",
  doc: "The distinct elements that are in both arrays.",
  examples: [["array_intersect(array(8, 5, 5), array(5, 13))", "[5]"]],
  bind(call) {
    const containsNull = call.types.every((type) => (type as ArrayType).containsNull);
    return {
      returns: new ArrayType(mergedArrayType(call).elementType, containsNull),
      evaluate: intersection,
      generate: (site) => generateSetOperation(site, "intersect"),
    };
  },
});

export const arrayExcept = scalar({
  ...TWO_ARRAYS,
  name: "array_except",
  doc: "The distinct elements of the left array that are not in the right one.",
  examples: [["array_except(array(8, 5, 8), array(5, 13))", "[8]"]],
  bind: (call) => ({
    returns: orderableArrayType(call),
    evaluate: difference,
    generate: (site) => generateSetOperation(site, "except"),
  }),
});

export const arraysOverlap = scalar({
  ...TWO_ARRAYS,
  name: "arrays_overlap",
  doc: "Whether the arrays share an element. If they do not, neither is empty and one holds a NULL, it is NULL.",
  examples: [
    ["arrays_overlap(array(8, 5), array(5)), arrays_overlap(array(8, NULL), array(5))", "true\tNULL"],
  ],
  bind: (call) => ({
    returns: BOOLEAN,
    nullable: mergedArrayType(call).containsNull,
    evaluate: overlap,
    generate: generateOverlap,
  }),
});
