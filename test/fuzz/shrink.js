/** Makes a failure as small as it can be while it still fails: first the query, then the options, then the rows. */
import { simplerTrees, textOf } from "./grammar.js";
import { check, withSubjects } from "./round.js";
import { ORACLE_SETUP, PLAIN_SETUP } from "./subjects.js";
import { COLUMNS } from "./tables.js";

/** Those that the query names. A trial that loads no others is much quicker. */
export function columnsOf({ query }) {
  const words = new Set(textOf(query).match(/\w+/g));
  return Object.keys(COLUMNS).filter((name) => words.has(name));
}

function* simplerQueries(failure) {
  for (const query of simplerTrees(failure.query)) yield { ...failure, query };
}

function* simplerSetups(failure) {
  for (const [option, plain] of Object.entries(PLAIN_SETUP)) {
    if (failure.setup[option] !== plain) yield { ...failure, setup: { ...failure.setup, [option]: plain } };
  }
}

/** Leaves out a half of a table's rows, then a quarter, and so on. */
function* smallerTables(failure) {
  for (const pieces of [2, 4, 8, 16]) {
    for (const [name, chunks] of Object.entries(failure.tables)) {
      const rows = chunks.flat();
      const length = Math.ceil(rows.length / pieces);
      for (let start = 0; start < rows.length && length < rows.length; start += length) {
        const dropped = new Set(rows.slice(start, start + length));
        const kept = chunks.map((chunk) => chunk.filter((row) => !dropped.has(row)));
        yield { ...failure, tables: { ...failure.tables, [name]: kept.filter((chunk) => chunk.length > 0) } };
      }
    }
  }
}

function checkAgain(failure) {
  const trial = { ...failure, setups: [ORACLE_SETUP, failure.setup], columns: columnsOf(failure) };
  return withSubjects(trial, (subjects) => check(failure.query, failure.tables, subjects));
}

async function firstThatFails(candidates, deadline) {
  for (const candidate of candidates) {
    if (Date.now() > deadline) break;
    const found = await checkAgain(candidate);
    if (found !== undefined) return { ...candidate, ...found };
  }
  return undefined;
}

export async function shrink(failure, seconds) {
  const deadline = Date.now() + seconds * 1000;
  let smallest = failure;
  for (const simplify of [simplerQueries, simplerSetups, smallerTables, simplerQueries, simplerSetups]) {
    for (let next = smallest; next !== undefined; next = await firstThatFails(simplify(smallest), deadline)) {
      smallest = next;
    }
  }
  return smallest;
}
