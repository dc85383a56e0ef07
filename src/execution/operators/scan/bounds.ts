/** Finds the bounds that a scan's condition and the joins above it imply. */
import type { Table } from "../../../../runtime/columns/table.js";
import type { Vector } from "../../../../runtime/columns/vector.js";
import { Attribute } from "../../../expressions/attribute.js";
import { isCallOf } from "../../../expressions/call.js";
import type { Expression } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import { equal, INEQUALITIES } from "../../../functions/predicates/comparisons.js";
import { In } from "../../../functions/predicates/in.js";
import { conjunctsOf, Or } from "../../../functions/predicates/logic.js";
import { type BoundOperator, type ColumnBound, mayMeet } from "../../../plans/bounds.js";
import type { KeyFilter } from "./key-filter.js";

const MIRRORED: Readonly<Record<BoundOperator, BoundOperator>> = {
  "=": "=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

/** Each bound's `column` is a position in `columns`. */
export function boundsOf(condition: Expression | undefined, columns: readonly Attribute[]): ColumnBound[] {
  return conjunctsOf(condition).flatMap((conjunct) => boundOf(conjunct, columns) ?? []);
}

/** A bound that holds exactly where the condition does. */
function boundOf(condition: Expression, columns: readonly Attribute[]): ColumnBound | undefined {
  if (condition instanceof In) return boundOn(condition.operand, "=", condition.list, columns);
  if (condition instanceof Or) {
    const bounds = condition.children.map((child) => boundOf(child, columns));
    const column = bounds[0]?.column ?? -1;
    const isList = bounds.every(
      (bound): bound is ColumnBound => bound?.column === column && bound.operator === "=",
    );
    return isList ? { column, operator: "=", values: bounds.flatMap(({ values }) => values) } : undefined;
  }
  if (!isCallOf(condition, equal, ...INEQUALITIES)) return undefined;
  const operator = condition.declaration.name as BoundOperator;
  const [left, right] = condition.children;
  return boundOn(left, operator, [right], columns) ?? boundOn(right, MIRRORED[operator], [left], columns);
}

function boundOn(
  subject: Expression,
  operator: BoundOperator,
  limits: readonly Expression[],
  columns: readonly Attribute[],
): ColumnBound | undefined {
  if (!(subject instanceof Attribute) || !limits.every((limit) => limit instanceof Literal)) return undefined;
  const values = limits.map(({ value }) => value).filter((value) => value !== null);
  const column = columns.findIndex(({ id }) => id === subject.id);
  return values.length === 0 ? undefined : { column, operator, values };
}

export function boundsOfKeys(filters: readonly KeyFilter[], columns: readonly Attribute[]): ColumnBound[] {
  return filters.flatMap(({ attribute, keys: { vector } }): ColumnBound[] => {
    const column = columns.findIndex(({ id }) => id === attribute.id);
    const exact = vector.kind === "long" ? BigInt : Number;
    return [
      { column, operator: ">=", values: [exact(vector.min)] },
      { column, operator: "<=", values: [exact(vector.max)] },
    ];
  });
}

export function withoutExcludedBatches(table: Table, bounds: readonly ColumnBound[]): Table {
  const batches = table.batches.filter((batch) =>
    bounds.every((bound) => mayHold(batch.columns[bound.column], bound)),
  );
  return { ...table, batches, rowCount: batches.reduce((rows, batch) => rows + batch.length, 0) };
}

function mayHold({ kind, nulls, min, max }: Vector, { operator, values, orNull }: ColumnBound): boolean {
  if ((kind !== "int" && kind !== "long") || (orNull === true && nulls !== null)) return true;
  return values.some((value) => mayMeet(operator, min - Number(value), max - Number(value)));
}
