/** Recognises the conditions that a shared selector can test. */
import { isNumberStorage } from "../../../../runtime/columns/storage.js";
import type { Table } from "../../../../runtime/columns/table.js";
import type { Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import { andOf } from "../../../functions/predicates/logic.js";
import { integerRangeOf } from "../../../plans/bounds.js";
import type { ColumnTest } from "../../stages/selection.js";
import type { StageContext } from "../../stages/stage-context.js";
import { truthTable } from "../../stages/tabulation.js";
import { boundsOf } from "./bounds.js";

/** The conjuncts all read the same columns of the table. */
export function columnTestFor(
  stage: StageContext,
  conjuncts: readonly Expression[],
  table: Table,
  attributes: readonly Attribute[],
): ColumnTest | undefined {
  const condition = andOf(conjuncts);
  const [id, otherId] = condition.references;
  if (id === undefined || otherId !== undefined) return undefined;
  const layout = table.layouts[attributes.findIndex((attribute) => attribute.id === id)];
  if (!isNumberStorage(layout.storage)) return undefined;
  const { builder } = stage;

  if (layout.pool !== null) {
    const truths = truthTable(condition, layout, table.rowCount);
    if (truths === undefined) return undefined;
    return {
      kind: "table",
      column: stage.sourceColumn(id),
      parameters: [builder.reference("truths", truths)],
    };
  }
  const bounds = layout.kind === "int" || layout.kind === "long" ? boundsOf(condition, attributes) : [];
  const isRange = bounds.length >= conjuncts.length && bounds.every(({ values }) => values.length === 1);
  if (!isRange || layout.min > layout.max) return undefined;
  // One step beyond the column's range is as good as any, and keeps a limit as small an integer as the values.
  const within = (limit: number): number => Math.min(Math.max(limit, layout.min - 1), layout.max + 1);
  const { low, high } = integerRangeOf(bounds);
  const parameters = [builder.reference("low", within(low)), builder.reference("high", within(high))];
  return { kind: "range", column: stage.sourceColumn(id), parameters };
}
