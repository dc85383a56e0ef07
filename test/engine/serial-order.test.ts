/**
 * Clients interleave reads, streams and writes. What they saw must be explained by some serial order that keeps each
 * statement between its call and its answer.
 */
import { expect, test } from "vitest";
import { EXECUTIONS } from "../support/sql.js";
import { sessionAfter } from "./support.js";

const SEEDS = 12;
const CLIENTS = 4;
const STATEMENTS_PER_CLIENT = 6;

const SETUP = [
  ...["a", "b"].flatMap((name) => [
    `CREATE TABLE ${name} AS SELECT 1 AS n`,
    `CREATE VIEW ${name}_view AS SELECT n FROM ${name}`,
  ]),
  ...["ab", "ba"].map(
    ([own, other]) => `CREATE VIEW ${own}_report AS
      SELECT n FROM ${own} UNION ALL SELECT -n FROM ${other} UNION ALL SELECT n FROM ${own}_view`,
  ),
];

const sorted = (values) => values.toSorted((a, b) => a - b).join();
const nextTurn = () => new Promise(setImmediate);

function generator(seed) {
  let state = seed;
  return (bound) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 12) % bound;
}

/** Each has its text, and either what it makes of the tables `a` and `b`, or what it should see in them. */
function statementsOn(own, other, n) {
  const write = (sql, rows) => ({
    sql,
    next: (tables) => ({ ...tables, [own]: rows(tables[own], tables[other]) }),
  });
  const seen = (tables) => [...tables[own], ...tables[other].map((value) => -value), ...tables[own]];
  return [
    write(`INSERT INTO ${own} VALUES (${n}), (${n + 1})`, (rows) => [...rows, n, n + 1]),
    write(`INSERT INTO ${own} SELECT count(*) + ${n} FROM ${own}`, (rows) => [...rows, rows.length + n]),
    write(`INSERT OVERWRITE ${own} SELECT n + 1 FROM ${own}_view`, (rows) => rows.map((value) => value + 1)),
    write(`INSERT OVERWRITE ${own} SELECT n + ${n} FROM ${other}`, (_, rows) =>
      rows.map((value) => value + n),
    ),
    write(`INSERT OVERWRITE ${own} VALUES (${n})`, () => [n]),
    write(`CREATE OR REPLACE TABLE ${own} AS SELECT n + 7 AS n FROM ${own}`, (rows) =>
      rows.map((value) => value + 7),
    ),
    write(`TRUNCATE TABLE ${own}`, () => []),
    { view: `${own}_report`, seen },
    { view: `${own}_report`, seen, isStreamed: true },
    { view: `${own}_report`, seen, isStreamed: true },
  ];
}

async function perform(spark, { sql, view, isStreamed }) {
  if (sql !== undefined) return void (await spark.sql(sql));
  // A DataFrame keeps a table that is replaced after it was made, so it is made and run in one step.
  const frame = spark.table(view);
  if (!isStreamed) return (await frame.collect()).map(({ n }) => n);
  const values = [];
  for await (const rows of frame.stream()) {
    values.push(...rows.map(({ n }) => n));
    await nextTurn();
  }
  return values;
}

async function recordHistory(spark, random) {
  const history = [];
  let clock = 0;
  const client = async (statements) => {
    for (const statement of statements) {
      const called = clock++;
      const result = await perform(spark, statement);
      history.push({ ...statement, result, called, answered: clock++ });
    }
  };
  const pick = () => {
    const [own, other] = random(3) === 0 ? "ba" : "ab";
    const choices = statementsOn(own, other, 100 * (1 + random(1000)));
    return choices[random(choices.length)];
  };
  const scripts = Array.from({ length: CLIENTS }, () => Array.from({ length: STATEMENTS_PER_CLIENT }, pick));
  await Promise.all(scripts.map(client));
  await client([statementsOn("a", "b", 0).at(-1)]);
  return history;
}

function hasSerialOrder(pending, tables, tried = new Set()) {
  if (pending.length === 0) return true;
  const key = JSON.stringify([pending.map(({ called }) => called), sorted(tables.a), sorted(tables.b)]);
  if (tried.has(key)) return false;
  tried.add(key);
  const firstAnswer = Math.min(...pending.map(({ answered }) => answered));
  return pending.some((statement) => {
    const { called, seen, result, next } = statement;
    if (called > firstAnswer || (seen !== undefined && sorted(seen(tables)) !== sorted(result))) return false;
    return hasSerialOrder(
      pending.filter((each) => each !== statement),
      next?.(tables) ?? tables,
      tried,
    );
  });
}

test.each(EXECUTIONS)("interleaved statements have a serial order (%s)", async (execution) => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const history = await recordHistory(await sessionAfter(SETUP, { execution }), generator(seed));
    expect(hasSerialOrder(history, { a: [1], b: [1] }), `seed ${seed}: ${JSON.stringify(history)}`).toBe(
      true,
    );
  }
});

test("the search finds no order for a lost write", () => {
  const statements = statementsOn("a", "b", 0);
  const increment = (called) => ({ ...statements[2], called, answered: called + 2 });
  const read = (value) => ({ ...statements.at(-1), result: [value, value], called: 4, answered: 5 });
  const after = (value) => hasSerialOrder([increment(0), increment(1), read(value)], { a: [0], b: [] });
  expect([after(1), after(2)]).toEqual([false, true]);
});
