import { allOf, not, term } from "../../../codegen/code.js";
import { AS_BOOLEAN, present } from "../../../codegen/operand.js";
import type { Value } from "../../../runtime/values.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, oneOf } from "../../expressions/parameters.js";
import { BOOLEAN, DOUBLE, FLOAT } from "../../types/data-type.js";

export const isNull = scalar({
  name: "isnull",
  fails: "never",
  doc: "Whether a value is NULL.",
  examples: [["isnull(NULL), 1 IS NULL", "true\tfalse"]],
  parameters: { value: ANY },
  format: ([value]) => `(${value} IS NULL)`,
  returns: BOOLEAN,
  acceptsNulls: true,
  evaluate: (value: Value) => value === null,
  generate: ({ operands: [value] }) => present(value.isNull, AS_BOOLEAN),
});

export const isNotNull = scalar({
  name: "isnotnull",
  fails: "never",
  doc: "Whether a value is not NULL.",
  examples: [["isnotnull(NULL), 1 IS NOT NULL", "false\ttrue"]],
  parameters: { value: ANY },
  format: ([value]) => `(${value} IS NOT NULL)`,
  returns: BOOLEAN,
  acceptsNulls: true,
  evaluate: (value: Value) => value !== null,
  generate: ({ operands: [value] }) => present(not(value.isNull), AS_BOOLEAN),
});

export const isNan = scalar({
  name: "isnan",
  doc: "Whether a number is NaN; false for NULL.",
  examples: [["isnan(double('NaN')), isnan(NULL)", "true\tfalse"]],
  parameters: { value: oneOf(DOUBLE, FLOAT) },
  returns: BOOLEAN,
  acceptsNulls: true,
  evaluate: (value: number | null) => Number.isNaN(value),
  generate: ({ operands: [{ value, isNull }] }) =>
    present(allOf([not(isNull), term`Number.isNaN(${value})`]), AS_BOOLEAN),
});
