import type { Value } from "../../runtime/values.js";
import { EMPTY_ROW } from "../expressions/expression.js";
import type { CommonTableScan, With } from "../plans/common-tables.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import type { Context, DefinedTable, Rows } from "./context.js";
import type { Hold } from "./heap-budget.js";

/** Each table runs when it is first read, and its rows are kept to the end. */
export function runWith({ definitions, body }: With, context: Context, hold: Hold): Rows {
  const keepRows = async (plan: LogicalPlan): Promise<Value[][]> => {
    // A long chain of tables would otherwise start on one stack.
    await Promise.resolve();
    const rows: Value[][] = [];
    for await (const values of context.run(plan, EMPTY_ROW)) {
      hold(values);
      rows.push(values);
    }
    return rows;
  };
  for (const [table, plan] of definitions) {
    let rows: Promise<Value[][]> | undefined;
    context.commonTables.set(table, { output: plan.output, rows: () => (rows ??= keepRows(plan)) });
  }
  return context.run(body);
}

export async function* runCommonTableScan(scan: CommonTableScan, context: Context): Rows {
  const table = context.commonTables.get(scan.table) as DefinedTable;
  const ordinals = scan.ordinalsIn(table.output);
  for (const values of await table.rows()) {
    const pause = context.tick();
    if (pause !== undefined) await pause;
    yield ordinals.map((ordinal) => values[ordinal]);
  }
}
