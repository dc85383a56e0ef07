/** One round of the fuzzer: a seed gives tables, sessions and queries, and each session must agree with the interpreter. */
import { differenceBetween, ranOutOfMemory } from "./compare.js";
import { Grammar, textOf } from "./grammar.js";
import { drawWindowQuery } from "./naive-windows.js";
import { Random } from "./random.js";
import { drawSetups, ORACLE_SETUP, Subject } from "./subjects.js";
import { drawTables } from "./tables.js";

/** How many runs did each thing. They show whether the fuzzer still reaches what it is meant to. */
export function emptyTally() {
  return { queries: 0, answered: 0, runs: 0, threaded: 0, spilled: 0, outOfMemory: 0 };
}

function count(tally, outcome) {
  tally.runs++;
  tally.threaded += Number(outcome.report?.threads > 1);
  tally.spilled += Number(outcome.report?.spilledBytes > 0);
  tally.outOfMemory += Number(ranOutOfMemory(outcome));
}

/** Gives `use` a session for each setup, with the tables in it. */
export async function withSubjects({ setups, config, tables, columns }, use) {
  const subjects = setups.map((setup) => new Subject(setup, config));
  try {
    for (const subject of subjects) await subject.load(tables, columns);
    return await use(subjects);
  } finally {
    for (const subject of subjects) await subject.close();
  }
}

/** Gives the differences that it finds. */
export function runRound(seed, { rowCount, queryCount, filterCount, windowCount }, tally) {
  const random = new Random(seed);
  const tables = drawTables(random, rowCount);
  const config = {
    "spark.sql.ansi.enabled": random.chance(0.3),
    "spark.sql.session.timeZone": random.pick(["UTC", "UTC", "America/Los_Angeles"]),
  };
  const grammar = new Grammar(random, tables.t);
  const firstTurn = random.integer(0, 999);
  const setups = [ORACLE_SETUP, ...drawSetups(random, rowCount)];

  const queries = [
    ...Array.from({ length: queryCount }, (_, index) => grammar.query(firstTurn + index)),
    ...Array.from({ length: filterCount }, () => grammar.filterQuery()),
    ...Array.from({ length: windowCount }, () => drawWindowQuery(random)),
  ];

  return withSubjects({ setups, config, tables }, async (subjects) => {
    const failures = [];
    for (const query of queries) {
      const failure = await check(query, tables, subjects, tally);
      if (failure !== undefined) failures.push({ ...failure, seed, query, tables, config });
    }
    return failures;
  });
}

/** The first session is the interpreter. It is the oracle, unless the query knows its own answer. */
export async function check(query, tables, subjects, tally = emptyTally()) {
  const sql = textOf(query);
  const unchecked = [...subjects];
  const expected = query.answer ? { rows: query.answer(tables) } : await unchecked.shift().run(sql);
  tally.queries++;
  tally.answered += Number(expected.error === undefined);
  for (const subject of unchecked) {
    const actual = await subject.run(sql);
    count(tally, actual);
    const difference = differenceBetween(expected, actual, sql);
    if (difference !== undefined) return { difference, setup: subject.setup };
  }
  return undefined;
}

export function describeFailure({ seed, query, difference, config, setup }) {
  return [`Seed ${seed}: ${textOf(query)}`, difference, JSON.stringify({ ...setup, ...config })].join("\n");
}
