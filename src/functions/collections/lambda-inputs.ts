/** What the higher-order functions pass to their lambdas. */
import { type ArrayType, BOOLEAN, INT, type MapType } from "../../types/data-type.js";
import type { Expression } from "../../expressions/expression.js";
import { lambda, type LambdaInput, type LambdaInputs, type Parameter } from "../../expressions/parameters.js";

export function elementInput(array: Expression): LambdaInput {
  const { elementType, containsNull } = array.dataType as ArrayType;
  return { dataType: elementType, nullable: containsNull };
}

export const ELEMENT: LambdaInputs = ([array]) => [elementInput(array)];

export const ELEMENT_AND_INDEX: LambdaInputs = ([array], arity) =>
  arity === 2 ? [elementInput(array), { dataType: INT, nullable: false }] : [elementInput(array)];

export const KEY_AND_VALUE: LambdaInputs = ([map]) => {
  const { keyType, valueType, valueContainsNull } = map.dataType as MapType;
  return [
    { dataType: keyType, nullable: false },
    { dataType: valueType, nullable: valueContainsNull },
  ];
};

/** A lambda as a generated column name spells it, in which all variables look alike. */
export function spellLambda(arity: number, body: (variable: string) => string): string {
  const variable = "namedlambdavariable()";
  return `lambdafunction(${[body(variable), ...new Array<string>(arity).fill(variable)].join(", ")})`;
}

/** A lambda whose body must be a BOOLEAN already. */
export function predicate(inputs: LambdaInputs): Parameter {
  return { ...lambda(inputs, BOOLEAN), casts: false };
}
