/** Holds generated code against the interpreter on random expressions. FUZZ_RUNS and FUZZ_SEED search further. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { QueryError, Session } from "../../src/index.js";
import { textOf } from "../support/sql.js";
import { buildExpression, LEAVES, steps, tables, type Term } from "./random-expressions.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 15);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const EXPRESSIONS_PER_TABLE = 40;
const MAX_EXPRESSION_LENGTH = 200;

/** The rows and their type, or the class of the error. Any other failure fails the test. */
async function outcomeOf(session, sql: string) {
  try {
    const frame = await session.sql(`SELECT ${sql} FROM data`);
    return { rows: await textOf(frame), type: frame.schema.fields[0].dataType };
  } catch (error) {
    if (error instanceof QueryError && error.errorClass !== "INTERNAL_ERROR") {
      return { error: error.errorClass };
    }
    throw new Error(`${sql} failed with ${error}`, { cause: error });
  }
}

async function compareExecutions(ansi: boolean, table: string, program: number[][]) {
  const config = { "spark.sql.ansi.enabled": String(ansi) };
  const sessions = ["interpreted", "compiled"].map((execution) => new Session({ execution, config }));
  const [interpreted, compiled] = sessions;
  try {
    for (const session of sessions) await session.sql(`CREATE TEMPORARY VIEW data AS ${table}`);
    const { schema } = await interpreted.sql(`SELECT ${LEAVES.join(", ")} FROM data`);
    const terms: Term[] = LEAVES.map((sql, index) => ({ sql, type: schema.fields[index].dataType }));

    for (const choices of program) {
      const sql = buildExpression(choices, terms);
      const expected = await outcomeOf(interpreted, sql);
      expect(await outcomeOf(compiled, sql), sql).toEqual(expected);
      if (expected.type !== undefined && sql.length < MAX_EXPRESSION_LENGTH) {
        terms.push({ sql, type: expected.type });
      }
    }
  } finally {
    for (const session of sessions) await session.close();
  }
}

test.each([true, false])(
  "compiled expressions agree with interpreted ones (ANSI mode: %s)",
  async (ansi) => {
    const programs = fc.array(steps, { minLength: EXPRESSIONS_PER_TABLE, maxLength: EXPRESSIONS_PER_TABLE });
    const property = fc.asyncProperty(tables, programs, (table, program) =>
      compareExecutions(ansi, table, program),
    );
    // The failing expression is short already, and shrinking a whole table takes minutes.
    await fc.assert(property, { numRuns: RUNS, seed: SEED + Number(ansi), endOnFailure: true });
  },
  RUNS * 4000,
);
