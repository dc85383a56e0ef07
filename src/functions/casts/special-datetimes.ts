import { QueryError } from "../../../runtime/errors.js";
import type { DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isDatetime } from "../../types/type-traits.js";
import { Rewritten } from "../../expressions/call.js";
import { specialDatetime } from "../datetime/special-values.js";
import { EMPTY_ROW, type Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";

/** The operand of a cast to `type`, with a constant such as 'today' or 'epoch' replaced by what it stands for. */
export function withSpecialDatetime(operand: Expression, type: DataType, settings: Settings): Expression {
  if (!isDatetime(type) || operand.dataType.kind !== "string" || !operand.foldable) return operand;
  try {
    const text = operand.eval(EMPTY_ROW) as string | null;
    const value = text === null ? undefined : specialDatetime(text, type, settings);
    return value === undefined ? operand : new Rewritten(new Literal(value, type), (print) => print(operand));
  } catch (error) {
    // The cast may sit in a branch that no row takes, so the error must wait for a row.
    if (error instanceof QueryError) return operand;
    throw error;
  }
}
