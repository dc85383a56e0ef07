import { QueryError } from "../../../runtime/errors.js";
import { BOOLEAN } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { typeSql } from "../../types/type-traits.js";
import { castTo } from "../casts/cast.js";
import type { Expression } from "../../expressions/expression.js";
import { And, Or } from "./logic.js";

export function connect(kind: "and" | "or", operands: readonly Expression[], settings: Settings): Expression {
  const hasBoolean = operands.some(({ dataType }) => dataType.kind === "boolean");
  const conditions = operands.map((operand) => {
    const { dataType } = operand;
    const converts = dataType.kind === "null" || (dataType.kind === "string" && settings.ansi && hasBoolean);
    if (dataType.kind === "boolean" || converts) return castTo(operand, BOOLEAN, settings);
    const isUniform = operands.every((other) => other.dataType.kind === dataType.kind);
    throw new QueryError(
      `DATATYPE_MISMATCH.${isUniform ? "BINARY_OP_WRONG_TYPE" : "BINARY_OP_DIFF_TYPES"}`,
      `${kind.toUpperCase()} takes BOOLEAN operands, but ${operand.sql()} is ${typeSql(operand.dataType)}.`,
    );
  });
  return kind === "and" ? new And(conditions) : new Or(conditions);
}
