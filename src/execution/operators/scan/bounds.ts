/** Conditions on single columns, by which a scan skips whole batches and row groups. */
import type { Table } from "../../../../runtime/columns/table.js";
import type { Vector } from "../../../../runtime/columns/vector.js";
import { Attribute } from "../../../expressions/attribute.js";
import { isCallOf } from "../../../expressions/call.js";
import type { Expression } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import { equal, INEQUALITIES } from "../../../functions/predicates/comparisons.js";
import { conjunctsOf } from "../../../functions/predicates/logic.js";
import type { ColumnBound } from "../../../plans/table-provider.js";
import type { KeyFilter } from "./key-filter.js";

type Operator = ColumnBound["operator"];

const MIRRORED: Readonly<Record<Operator, Operator>> = {
  "=": "=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

/** Each bound's `column` is a position in `columns`. */
export function boundsOf(condition: Expression | undefined, columns: readonly Attribute[]): ColumnBound[] {
  return conjunctsOf(condition).flatMap((conjunct) => {
    if (!isCallOf(conjunct, equal, ...INEQUALITIES)) return [];
    const operator = conjunct.declaration.name as Operator;
    const [left, right] = conjunct.children;
    return [...boundOn(left, operator, right, columns), ...boundOn(right, MIRRORED[operator], left, columns)];
  });
}

function boundOn(
  subject: Expression,
  operator: Operator,
  limit: Expression,
  columns: readonly Attribute[],
): ColumnBound[] {
  if (!(subject instanceof Attribute) || !(limit instanceof Literal) || limit.value === null) return [];
  return [{ column: columns.findIndex(({ id }) => id === subject.id), operator, value: limit.value }];
}

export function boundsOfKeys(filters: readonly KeyFilter[], columns: readonly Attribute[]): ColumnBound[] {
  return filters.flatMap(({ attribute, keys: { vector } }): ColumnBound[] => {
    const column = columns.findIndex(({ id }) => id === attribute.id);
    const exact = vector.kind === "long" ? BigInt : Number;
    return [
      { column, operator: ">=", value: exact(vector.min) },
      { column, operator: "<=", value: exact(vector.max) },
    ];
  });
}

export function withoutExcludedBatches(table: Table, bounds: readonly ColumnBound[]): Table {
  const batches = table.batches.filter((batch) =>
    bounds.every((bound) => mayMeet(batch.columns[bound.column], bound)),
  );
  return { ...table, batches, rowCount: batches.reduce((rows, batch) => rows + batch.length, 0) };
}

function mayMeet({ kind, min, max }: Vector, { operator, value }: ColumnBound): boolean {
  if (kind !== "int" && kind !== "long") return true;
  const limit = value as number | bigint;
  const reachesDown = operator.startsWith(">") || (operator === "<" ? min < limit : min <= limit);
  const reachesUp = operator.startsWith("<") || (operator === ">" ? max > limit : max >= limit);
  return reachesDown && reachesUp;
}
