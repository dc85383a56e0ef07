import { describe, it } from "vitest";
import { checkExpression, type Expected } from "../support/sql.js";

/** An expression, then for each case its arguments and the answer that Spark 4.1 gave. */
type Cases = [template: string, ...cases: [...args: string[], expected: Expected][]];

export function inZone(id: string) {
  return { "spark.sql.session.timeZone": id };
}

export function checkCases(title: string, table: Cases[], config: Record<string, string> = {}) {
  describe(title, () => {
    for (const [template, ...cases] of table) {
      for (const row of cases) {
        const args = row.slice(0, -1) as string[];
        it(`${template} of ${args.join(", ")}`, () =>
          checkExpression(template, args, row[row.length - 1], { config }));
      }
    }
  });
}
