/** The operators that hold no rows. */
import type { ArrayValue } from "../../runtime/values.js";
import type { Expression } from "../expressions/expression.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { conjunctsOf } from "../functions/predicates/logic.js";
import type { Filter, Generate, Limit } from "../plans/operators.js";
import type { Union } from "../plans/set-operations.js";
import { type Binder, type Context, nullsFor, type Rows } from "./context.js";

/** Project and Expand: a row for each projection of each input row. */
export async function* runProjections(
  projections: readonly (readonly Expression[])[],
  child: LogicalPlan,
  bind: Binder,
  context: Context,
): Rows {
  for await (const values of context.run(child)) {
    const row = await bind(values);
    for (const projection of projections) yield projection.map((expression) => expression.eval(row));
  }
}

export async function* runFilter({ condition, child }: Filter, bind: Binder, context: Context): Rows {
  // A filter stops at a NULL conjunct, where AND would go on to one that may fail.
  const conjuncts = conjunctsOf(condition);
  for await (const values of context.run(child)) {
    const row = await bind(values);
    if (conjuncts.every((conjunct) => conjunct.eval(row) === true)) yield values;
  }
}

export async function* runGenerate(plan: Generate, bind: Binder, context: Context): Rows {
  const nulls = nullsFor(plan.generated);
  for await (const values of context.run(plan.child)) {
    const generated = (plan.generator.eval(await bind(values)) ?? []) as readonly (ArrayValue | null)[];
    if (generated.length === 0 && plan.outer) yield [...values, ...nulls];
    for (const fields of generated) {
      await context.tick();
      yield [...values, ...(fields ?? nulls)];
    }
  }
}

export async function* runLimit({ limit, offset, child }: Limit, context: Context): Rows {
  if (limit === 0) return;
  let seen = 0;
  for await (const values of context.run(child)) {
    seen++;
    if (seen > offset) yield values;
    if (seen >= offset + limit) return;
  }
}

export async function* runUnion({ children }: Union, context: Context): Rows {
  for (const child of children) yield* context.run(child);
}
