/**
 * Computes an expression once for each entry of a dictionary that is too large to tabulate ahead. An entry is
 * computed when a row first brings it, so no error is raised for a value that no row has.
 */
import type { Captured, CodeBuilder } from "../../../codegen/builder.js";
import { choose, code, type Code, FALSE, term } from "../../../codegen/code.js";
import { storageFor, storedValue } from "../../../codegen/columns.js";
import { AS_VIEW, named, type Operand } from "../../../codegen/operand.js";
import { INT64_RANGE, within } from "../../../codegen/range.js";
import { newView, toView } from "../../../codegen/strings.js";
import type { TypedStorage } from "../../../runtime/columns/storage.js";
import { type MemoLayout, NULL_RESULT, PRESENT, UNKNOWN } from "../../../runtime/stages/memo-table.js";
import type { Shortcut } from "../../expressions/codegen-context.js";
import type { Expression } from "../../expressions/expression.js";
import { LambdaVariable } from "../../expressions/lambda.js";
import { rangeOfType } from "../../expressions/representation.js";
import { valueKindOf } from "../../types/data-type.js";
import { inputsOf, isInlineArithmetic } from "./tabulation.js";

/** With fewer rows than this for each entry, too few results are used again. */
const MIN_ROWS_PER_ENTRY = 2;

export function memoization(rowCount: number): Shortcut {
  let isInsideMemo = false;
  return (expression, context) => {
    const [column, secondColumn] = isInsideMemo || isInlineArithmetic(expression) ? [] : inputsOf(expression);
    if (column === undefined || secondColumn !== undefined || readsLambdaVariable(expression)) {
      return undefined;
    }
    const input = context.lookup(column);
    const { representation } = input;
    if (representation.kind !== "pooled" || MIN_ROWS_PER_ENTRY * representation.pool.size > rowCount) {
      return undefined;
    }
    if (
      valueKindOf(expression.dataType) === "long" &&
      !within(rangeOfType(expression.dataType), INT64_RANGE)
    ) {
      return undefined;
    }

    const { builder } = context;
    isInsideMemo = true;
    const computed = builder.capture(() => named(builder, "computed", expression.doGenCode(context)));
    isInsideMemo = false;
    // The entry after the pool's last is for NULL.
    const { size } = representation.pool;
    const entry =
      input.isNull === FALSE
        ? input.value
        : choose(input.isNull, builder.tunable("nullEntry", size), input.value);
    const isText = expression.dataType.kind === "string" && computed.result.representation.kind !== "pooled";
    const storage = isText ? "text" : (storageFor(computed.result.representation) as TypedStorage);
    return throughMemo(builder, builder.reusable("entry", entry), { entries: size + 1, storage }, computed);
  };
}

function readsLambdaVariable(expression: Expression): boolean {
  return expression.some((node) => node instanceof LambdaVariable);
}

function throughMemo(
  builder: CodeBuilder,
  entry: Code,
  layout: MemoLayout,
  { statements, result }: Captured<Operand>,
): Operand {
  const memo = builder.scratch("memo", { scratch: "memo", layout });
  const mark = code`${builder.hoist("marks", code`${memo}.marks`)}[${entry}]`;
  const isNull = result.isNull === FALSE ? FALSE : term`${mark} === ${NULL_RESULT}`;
  const computeWith = (store: Code): void =>
    builder.when(term`${mark} === ${UNKNOWN}`, () => {
      builder.emit(...statements, store, code`${mark} = ${choose(result.isNull, NULL_RESULT, PRESENT)};`);
    });

  if (layout.storage === "text") {
    computeWith(code`${memo}.keepText(${entry}, ${toView(builder, result)});`);
    return { value: code`${memo}.textAt(${newView(builder)}, ${entry})`, isNull, representation: AS_VIEW };
  }
  const kept = code`${builder.hoist("results", code`${memo}.values`)}[${entry}]`;
  computeWith(code`${kept} = ${storedValue(result)};`);
  const { representation } = result;
  return { value: representation.kind === "boolean" ? term`${kept} !== 0` : kept, isNull, representation };
}
