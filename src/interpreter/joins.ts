import { QueryError } from "../../runtime/errors.js";
import type { EqualityKey } from "../../runtime/ordering.js";
import type { Value } from "../../runtime/values.js";
import type { Expression, InternalRow } from "../expressions/expression.js";
import { splitJoinCondition } from "../plans/join-keys.js";
import { isPadded, keepsUnmatched, testsExistence } from "../plans/join-traits.js";
import type { Join, JoinSide } from "../plans/join.js";
import { type Binder, collect, type Context, nullsFor, rowReader, type Rows } from "./context.js";
import type { Hold } from "./heap-budget.js";
import { rowKey } from "./keys.js";

export function tooManyRows(): QueryError {
  return new QueryError(
    "SCALAR_SUBQUERY_TOO_MANY_ROWS",
    "A subquery that is used as a value gave more than one row.",
  );
}

/** The right input: which of its rows may match a left row, and what they still have to meet. */
interface RightSide {
  readonly rows: readonly Value[][];
  readonly residual: Expression | undefined;
  candidatesFor(left: readonly Value[]): readonly Value[][] | Promise<readonly Value[][]>;
}

export async function* runJoin(join: Join, bind: Binder, context: Context, hold: Hold): Rows {
  const { type } = join;
  const right =
    join.options.lateral === true ? lateralSide(join, context) : await hashedSide(join, context, hold);
  const matchedRight = keepsUnmatched(type, "right") ? new Set<Value[]>() : undefined;

  for await (const left of context.run(join.left)) {
    let match: Value[] | undefined;
    for (const candidate of await right.candidatesFor(left)) {
      const pair = [...left, ...candidate];
      const row = await bind(pair);
      if (right.residual !== undefined && right.residual.eval(row) !== true) continue;
      if (match !== undefined && type === "single") throw tooManyRows();
      match = pair;
      if (testsExistence(type)) break;
      matchedRight?.add(candidate);
      if (type !== "single") yield pair;
    }

    if (type === "mark") yield [...left, match !== undefined];
    else if (type === (match === undefined ? "anti" : "semi")) yield left;
    else if (match === undefined && isPadded(type, "right")) yield [...left, ...nullsFor(join.right.output)];
    else if (match !== undefined && type === "single") yield match;
  }

  if (matchedRight === undefined) return;
  for (const values of right.rows) {
    await context.tick();
    if (!matchedRight.has(values)) yield [...nullsFor(join.left.output), ...values];
  }
}

function lateralSide({ left, right, condition }: Join, context: Context): RightSide {
  const read = rowReader(left.output, context.outer);
  return {
    rows: [],
    residual: condition,
    candidatesFor: (values) => collect(context.run(right, read(values))),
  };
}

/** Without keys, all rows share one bucket, and the join is a nested loop. */
async function hashedSide(join: Join, context: Context, hold: Hold): Promise<RightSide> {
  const { keys, residual } = splitJoinCondition(join);
  const readLeft = rowReader(join.left.output, context.outer);
  const readRight = rowReader(join.right.output, context.outer);
  const keyOf = (side: JoinSide, row: InternalRow): EqualityKey | undefined => {
    const values = keys.map((key) => key[side].eval(row));
    const canMatch = keys.every((key, index) => key.nullSafe || values[index] !== null);
    return canMatch ? rowKey(values) : undefined;
  };

  const rows: Value[][] = [];
  const buckets = new Map<EqualityKey | undefined, Value[][]>();
  for await (const values of context.run(join.right)) {
    rows.push(values);
    hold(values);
    const key = keyOf("right", readRight(values));
    if (key === undefined) continue;
    const bucket = buckets.get(key);
    if (bucket === undefined) buckets.set(key, [values]);
    else bucket.push(values);
  }
  const candidatesFor = (left: readonly Value[]): Value[][] =>
    rows.length === 0 ? [] : (buckets.get(keyOf("left", readLeft(left))) ?? []);
  return { rows, residual, candidatesFor };
}
