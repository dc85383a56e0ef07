/** Holds the engine against Spark on random expressions and queries. Each run draws a seed, unless FUZZ_SEED gives one. */
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { buildExpression, LEAVES, steps, tables, type Term } from "../differential/random-expressions.js";
import { createTables, queries } from "../optimizer/random-queries.js";
import { Tally } from "./known-differences.js";

const SEED = Number(process.env.FUZZ_SEED ?? Math.floor(Math.random() * 1e9));
/** Half of each run in either ANSI mode. */
const EXPRESSIONS = Number(process.env.FUZZ_EXPRESSIONS ?? 1000);
const PLANS = Number(process.env.FUZZ_PLANS ?? 50);
const EXPRESSIONS_PER_STATEMENT = 50;
const STATEMENTS_PER_TABLE = 5;
const MAX_TERM_LENGTH = 120;

const opened = [];
afterAll(() => Promise.all(opened.map((session) => session.close())));

async function bothSessions(ansi: boolean) {
  const config = { "spark.sql.ansi.enabled": ansi };
  // On a handful of rows, Spark spends most of its time compiling and replanning.
  const quick = {
    "spark.sql.codegen.wholeStage": false,
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    "spark.sql.adaptive.enabled": false,
    "spark.sql.connect.enrichError.enabled": false,
  };
  const sessions = [
    new Session({ config }),
    await Session.connect(process.env.SPARK_REMOTE, { config: { ...config, ...quick } }),
  ];
  opened.push(...sessions);
  return sessions;
}

/** For each column its type and its values as text; or else the error. */
async function run(session, sql: string) {
  try {
    const frame = await session.sql(sql);
    const rows = await frame.collect({ rows: "arrays", values: "text" });
    return { rows, types: frame.schema.fields.map((field) => field.dataType) };
  } catch (error) {
    if (error.errorClass === "CONNECTION_FAILED") throw error;
    return { error: error.errorClass ?? String(error), message: error.message.slice(0, 300) };
  }
}

/** One statement computes them all; where it fails, each half is tried. */
async function outcomesOf(session, expressions: string[]) {
  if (expressions.length === 0) return [];
  const { rows, types, ...failure } = await run(
    session,
    `SELECT ${expressions.map((sql, index) => `${sql} AS r${index}`)} FROM data`,
  );
  if (rows !== undefined) {
    return types.map((type, index) => ({ type, values: rows.map((row) => row[index]) }));
  }
  if (expressions.length === 1) return [failure];
  const half = expressions.length >> 1;
  return [
    ...(await outcomesOf(session, expressions.slice(0, half))),
    ...(await outcomesOf(session, expressions.slice(half))),
  ];
}

const comparable = (outcome) => ({ ...outcome, type: outcome.type?.simpleString() });
const agree = (ours, theirs) => isDeepStrictEqual({ ...ours, message: "" }, { ...theirs, message: "" });

/** What is expected to fail goes alone. Spark cannot read `>>` once it has met the name of a nested type. */
function statementsFor(cases) {
  const isNested = ({ sql }) => /\b(array|map|struct)\(/.test(sql);
  const alone = cases.filter(
    (each) => each.ours.error !== undefined || (isNested(each) && each.sql.includes(">>")),
  );
  const together = cases
    .filter((each) => !alone.includes(each))
    .sort((a, b) => Number(isNested(a)) - Number(isNested(b)));
  return [together, ...alone.map((each) => [each])];
}

async function compareOverTable([embedded, remote], table: string, program: number[][], tally: Tally) {
  for (const session of [embedded, remote]) (await session.sql(table)).createOrReplaceTempView("data");
  const leaves = await outcomesOf(embedded, LEAVES);
  const terms: Term[] = LEAVES.map((sql, index) => ({ sql, type: leaves[index].type }));

  for (let start = 0; start < program.length; start += EXPRESSIONS_PER_STATEMENT) {
    const cases = [];
    for (const choices of program.slice(start, start + EXPRESSIONS_PER_STATEMENT)) {
      const sql = buildExpression(choices, terms);
      cases.push({ sql, ours: (await outcomesOf(embedded, [sql]))[0] });
    }
    for (const group of statementsFor(cases)) {
      const answers = await outcomesOf(
        remote,
        group.map(({ sql }) => sql),
      );
      for (const [index, { sql, ours }] of group.entries()) {
        const pair = { ours: comparable(ours), theirs: comparable(answers[index]) };
        const isSame = agree(pair.ours, pair.theirs);
        const inputs = leaves.flatMap(({ values }, leaf) =>
          RegExp(`\\bc${leaf}\\b`).test(sql) ? [`c${leaf}: ${JSON.stringify(values)}`] : [],
        );
        tally.add(isSame, { sql, inputs, ...pair });
        // Only what both agree on is built upon, so a difference is always in the outermost call.
        if (isSame && ours.type !== undefined && sql.length < MAX_TERM_LENGTH) {
          terms.push({ sql, type: ours.type });
        }
      }
    }
  }
}

test.concurrent.each([true, false])(
  `expressions agree with Spark's (seed ${SEED}, ANSI mode: %s)`,
  { timeout: 0 },
  async (ansi) => {
    const sessions = await bothSessions(ansi);
    const length = EXPRESSIONS_PER_STATEMENT * STATEMENTS_PER_TABLE;
    const rounds = fc.tuple(tables, fc.array(steps, { minLength: length, maxLength: length }));
    const tally = new Tally(ansi);
    for (const [table, program] of fc.sample(rounds, {
      seed: SEED + Number(ansi),
      numRuns: Math.ceil(EXPRESSIONS / 2 / length),
    })) {
      await compareOverTable(sessions, table, program, tally);
    }
    console.log(tally.summary());
    expect(tally.unexplained).toEqual([]);
  },
);

async function resultOf(session, sql: string) {
  const { rows, types, ...failure } = await run(session, sql);
  if (rows === undefined) return failure;
  return {
    values: rows.map((row) => JSON.stringify(row)).sort(),
    type: types.map((type) => type.simpleString()).join(),
  };
}

async function resultWithoutLegacyIn(remote, sql: string) {
  remote.conf.set("spark.sql.legacy.nullInEmptyListBehavior", false);
  const result = await resultOf(remote, sql);
  remote.conf.unset("spark.sql.legacy.nullInEmptyListBehavior");
  return result;
}

test.concurrent.each([true, false])(
  `queries agree with Spark's (seed ${SEED}, ANSI mode: %s)`,
  { timeout: 0 },
  async (ansi) => {
    const sessions = await bothSessions(ansi);
    for (const session of sessions) await createTables(session);
    const tally = new Tally(ansi);
    for (const sql of fc.sample(queries, { seed: SEED + Number(ansi), numRuns: Math.ceil(PLANS / 2) })) {
      const [ours, theirs] = await Promise.all(sessions.map((session) => resultOf(session, sql)));
      const isSame = agree(ours, theirs);
      const isDueToLegacyIn = !isSame && !ansi && agree(ours, await resultWithoutLegacyIn(sessions[1], sql));
      tally.add(isSame, { sql, ours, theirs, isDueToLegacyIn });
    }
    console.log(tally.summary());
    expect(tally.unexplained).toEqual([]);
  },
);
