import { zipArrays } from "../../../runtime/scalars/collections/arrays.js";
import type { ArrayValue, Value } from "../../../runtime/values.js";
import { type CallSite, type Implementation, scalar } from "../../expressions/declaration.js";
import type { LambdaFunction } from "../../expressions/lambda.js";
import { ANY, ANY_ARRAY, lambda, optional } from "../../expressions/parameters.js";
import { ArrayType, BOOLEAN } from "../../types/data-type.js";
import { typeSql } from "../../types/type-traits.js";
import { sameShape } from "../coercion/common-type.js";
import { generateZipWith } from "./building-loops.js";
import { typedCollections, unexpectedType } from "./checks.js";
import { deeplyNullable } from "./common-types.js";
import { ELEMENT, ELEMENT_AND_INDEX, elementInput, predicate, spellLambda } from "./lambda-inputs.js";
import { generateFilter, generateFold, generateQuantifier, generateTransform } from "./loops.js";

export const transform = scalar({
  name: "transform",
  doc: "Applies a lambda to each element. A second parameter receives the element's index, from 0.",
  examples: [["transform(array(5, 8), (x, i) -> x * 10 + i)", "[50,81]"]],
  parameters: { array: ANY_ARRAY, mapper: lambda(ELEMENT_AND_INDEX) },
  coerce: typedCollections(1),
  bind: ({ types, nullables }) => ({
    returns: new ArrayType(types[1], nullables[1]),
    evaluate: (array: ArrayValue, mapper: LambdaFunction) =>
      array.map((element, index) => mapper(element, index)),
    generate: generateTransform,
  }),
});

export const filter = scalar({
  name: "filter",
  doc: "Keeps the elements for which a lambda is true. A second parameter receives the element's index, from 0.",
  examples: [["filter(array(5, 8, 13), x -> x > 6)", "[8,13]"]],
  parameters: { array: ANY_ARRAY, condition: predicate(ELEMENT_AND_INDEX) },
  coerce: typedCollections(1),
  bind: ({ types }) => ({
    returns: types[0],
    evaluate: (array: ArrayValue, condition: LambdaFunction) =>
      array.filter((element, index) => condition(element, index)),
    generate: generateFilter,
  }),
});

/** Three-valued logic: the first `decisive` outcome settles it, and otherwise a NULL leaves it unknown. */
function bindQuantifier({ nullables }: CallSite, decisive: boolean): Implementation {
  return {
    returns: BOOLEAN,
    nullable: nullables[1],
    generate: (site) => generateQuantifier(site, decisive),
    evaluate(array: ArrayValue, condition: LambdaFunction) {
      let isUnknown = false;
      for (const element of array) {
        const outcome = condition(element);
        if (outcome === decisive) return decisive;
        isUnknown ||= outcome === null;
      }
      return isUnknown ? null : !decisive;
    },
  };
}

export const exists = scalar({
  name: "exists",
  doc: "Whether a lambda is true for some element.",
  examples: [["exists(array(5, 8), x -> x > 6)", "true"]],
  parameters: { array: ANY_ARRAY, condition: predicate(ELEMENT) },
  coerce: typedCollections(1),
  bind: (call) => bindQuantifier(call, true),
});

export const forall = scalar({
  name: "forall",
  doc: "Whether a lambda is true for every element.",
  examples: [["forall(array(5, 8), x -> x > 6)", "false"]],
  parameters: { array: ANY_ARRAY, condition: predicate(ELEMENT) },
  coerce: typedCollections(1),
  bind: (call) => bindQuantifier(call, false),
});

const IDENTITY = spellLambda(1, (variable) => variable);

export const aggregateArray = scalar({
  name: "aggregate",
  aliases: ["reduce"],
  doc: "Folds the elements into a state that starts as `initial`, and passes the last state through `finish`.",
  examples: [["aggregate(array(2, 3, 7), 1, (product, x) -> product * x, product -> -product)", "-42"]],
  parameters: {
    array: ANY_ARRAY,
    initial: ANY,
    merge: lambda(([array, initial]) => [
      { dataType: deeplyNullable(initial.dataType), nullable: true },
      elementInput(array),
    ]),
    finish: optional(
      lambda(([, initial]) => [{ dataType: deeplyNullable(initial.dataType), nullable: true }]),
    ),
  },
  coerce: typedCollections(1),
  format: ([array, initial, merge, finish = IDENTITY], name) =>
    `${name}(${array}, ${initial}, ${merge}, ${finish})`,
  bind({ name, types: [, stateType, mergeType, finishType], nullables }) {
    if (mergeType.kind !== "null" && !sameShape(stateType, mergeType)) {
      throw unexpectedType(name, 2, `a lambda that gives ${typeSql(stateType)}`, mergeType);
    }
    return {
      returns: finishType ?? deeplyNullable(stateType),
      acceptsNulls: true,
      nullable: nullables[0] || (nullables[3] ?? true),
      generate: mergeType.kind === "null" ? undefined : generateFold,
      evaluate(array: ArrayValue | null, initial: Value, merge: LambdaFunction, finish?: LambdaFunction) {
        if (array === null) return null;
        let state = initial;
        for (const element of array) state = merge(state, element);
        return finish === undefined ? state : finish(state);
      },
    };
  },
});

export const zipWith = scalar({
  name: "zip_with",
  doc: "Combines two arrays position by position with a lambda, after padding the shorter with NULLs.",
  examples: [["zip_with(array(5, 8), array(100), (a, b) -> a + b)", "[105,null]"]],
  parameters: {
    left: ANY_ARRAY,
    right: ANY_ARRAY,
    combine: lambda((arrays) => arrays.map((array) => ({ ...elementInput(array), nullable: true }))),
  },
  coerce: typedCollections(2),
  bind: ({ types, nullables }) => ({
    returns: new ArrayType(types[2], nullables[2]),
    evaluate: (left: ArrayValue, right: ArrayValue, combine: LambdaFunction) =>
      zipArrays([left, right], (pair) => combine(...pair)),
    generate: generateZipWith,
  }),
});
