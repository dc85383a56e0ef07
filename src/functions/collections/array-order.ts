import { FALSE, TRUE } from "../../../codegen/code.js";
import { QueryError } from "../../../runtime/errors.js";
import { compareValues } from "../../../runtime/ordering.js";
import { Shuffler } from "../../../runtime/scalars/collections/shuffle.js";
import type { ArrayValue, Value } from "../../../runtime/values.js";
import { scalar } from "../../expressions/declaration.js";
import type { LambdaFunction } from "../../expressions/lambda.js";
import { TRUE_LITERAL } from "../../expressions/literal.js";
import { ANY, ANY_ARRAY, exactly, lambda, optional } from "../../expressions/parameters.js";
import { BOOLEAN } from "../../types/data-type.js";
import { typeSql } from "../../types/type-traits.js";
import { orderableArrayType } from "./array-search.js";
import { mismatch, typedCollections } from "./checks.js";
import { elementInput, spellLambda } from "./lambda-inputs.js";
import { generateSorted } from "./loops.js";

export const sortArray = scalar({
  name: "sort_array",
  doc: "Sorts an array. NULLs come first in ascending order and last in descending order.",
  examples: [
    ["sort_array(array(8, NULL, 5)), sort_array(array(8, NULL, 5), false)", "[null,5,8]\t[8,5,null]"],
  ],
  parameters: { array: ANY_ARRAY, ascending: optional(exactly(BOOLEAN), TRUE_LITERAL) },
  bind(call) {
    const returns = orderableArrayType(call);
    call.requireConstant(1);
    return {
      returns,
      evaluate: (array: ArrayValue, ascending: boolean) =>
        array.toSorted(ascending ? compareValues : (left, right) => compareValues(right, left)),
      generate: (site) => generateSorted(site, site.operands[1].value, site.operands[1].value),
    };
  },
});

function compareNullsLast(left: Value, right: Value): number {
  return left === null || right === null ? compareValues(right, left) : compareValues(left, right);
}

function sortWith(array: ArrayValue, comparator: LambdaFunction): ArrayValue {
  return array.toSorted((left, right) => {
    const order = comparator(left, right);
    if (order !== null) return order as number;
    throw new QueryError(
      "COMPARATOR_RETURNS_NULL",
      "The comparator of `array_sort` gave NULL. It must give a negative number, zero or a positive number.",
    );
  });
}

/** The comparator that Spark shows in the column's name when none was written. */
const DEFAULT_COMPARATOR = spellLambda(2, (x) =>
  [
    `((${x} IS NULL) AND (${x} IS NULL)), 0`,
    `(${x} IS NULL), 1`,
    `(${x} IS NULL), -1`,
    `(${x} < ${x}), -1`,
    `(${x} > ${x}), 1`,
  ].reduceRight((otherwise, branch) => `(IF(${branch}, ${otherwise}))`, "0"),
);

export const arraySort = scalar({
  name: "array_sort",
  doc: "Sorts an array in ascending order with NULLs last, or by a comparator that gives a negative, zero or positive INT.",
  examples: [
    ["array_sort(array(8, NULL, 5))", "[5,8,null]"],
    ["array_sort(array(5, 13, 8), (a, b) -> b - a)", "[13,8,5]"],
  ],
  foldsLate: true,
  parameters: {
    array: ANY_ARRAY,
    comparator: optional(lambda(([array]) => [elementInput(array), elementInput(array)])),
  },
  coerce: typedCollections(1),
  format: ([array, comparator = DEFAULT_COMPARATOR]) => `array_sort(${array}, ${comparator})`,
  bind(call) {
    const [arrayType, orderType] = call.types;
    if (orderType === undefined) {
      return {
        returns: orderableArrayType(call),
        evaluate: (array: ArrayValue) => array.toSorted(compareNullsLast),
        generate: (site) => generateSorted(site, TRUE, FALSE),
      };
    }
    if (orderType.kind !== "int") {
      throw mismatch(
        "UNEXPECTED_RETURN_TYPE",
        `The comparator of \`array_sort\` must give INT, not ${typeSql(orderType)}.`,
      );
    }
    return { returns: arrayType, evaluate: sortWith };
  },
});

export const shuffle = scalar({
  name: "shuffle",
  doc: "The elements in a random order, which a constant seed makes repeatable.",
  examples: [["sort_array(shuffle(array(8, 5, 13)))", "[5,8,13]"]],
  parameters: { array: ANY_ARRAY, seed: optional(ANY) },
  volatility: "row",
  format: ([array]) => `shuffle(${array})`,
  bind(call) {
    const [arrayType, seedType] = call.types;
    const seed = seedType === undefined ? Math.floor(Math.random() * 2 ** 53) : call.constant(1);
    const isInteger = seedType === undefined || seedType.kind === "int" || seedType.kind === "long";
    if (!isInteger || seed === undefined || seed === null) {
      throw new QueryError(
        "INVALID_PARAMETER_VALUE.LONG",
        "The seed of `shuffle` must be a constant INT or BIGINT.",
      );
    }
    const shuffler = new Shuffler(BigInt(seed as number | bigint));
    return { returns: arrayType, evaluate: (array: ArrayValue) => shuffler.shuffle(array) };
  },
});
