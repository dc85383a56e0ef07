/** One query for each function that DuckDB also has. It reduces the results to a row, which needs all of them. */
import { either, sql } from "../dialects.js";
import { againstDuckDb } from "../measure.js";
import { sampleTables } from "../tables/values.js";
import { AGGREGATES, SCALARS, WINDOWS } from "./sweep-calls.js";

/** By the kind of result, which is named `v`. They are as cheap as they can be while they notice a wrong value. */
const CHECKSUMS = {
  number: "sum(v)",
  word: "bit_xor(v)",
  boolean: "count_if(v)",
  string: either("sum(octet_length(v)), max(v)", "sum(strlen(v)), max(v)"),
  binary: "sum(octet_length(v)), hex(max(v))",
  date: either("sum(unix_date(v))", "sum(v - DATE '1970-01-01')"),
  timestamp: either("bit_xor(unix_micros(CAST(v AS TIMESTAMP)))", "bit_xor(epoch_us(v))"),
  array: either("sum(size(v)), max(try_element_at(v, 1))", "sum(len(v)), max(v[1])"),
  /** An array whose order is left open. */
  set: "sum(size(v))",
  map: "sum(cardinality(v))",
  struct: "max(v).rank",
  /** Random or approximate, so that only the number of results can agree. */
  inexact: "count(v), max(v) IS NULL",
};

function queriesOf(callsByKind, select) {
  return Object.entries(callsByKind).flatMap(([kind, calls]) =>
    calls.map((call) => ({
      name: (call.sql ?? call).replaceAll("|", "\\|"),
      turns: 3,
      ...sql`SELECT ${CHECKSUMS[kind]} FROM (${select(call)}) AS results`,
    })),
  );
}

export const sweep = againstDuckDb({
  title: "Every function",
  threads: 1,
  makeTables: sampleTables,
  queries: [
    ...queriesOf(SCALARS, (call) => sql`SELECT ${call} AS v FROM samples`),
    ...queriesOf(AGGREGATES, (call) => sql`SELECT ${call} AS v FROM samples GROUP BY bucket`),
    ...queriesOf(
      WINDOWS,
      (call) => sql`
        SELECT ${call} AS v FROM samples WINDOW w AS (PARTITION BY bucket ORDER BY ts, id),
          moving AS (PARTITION BY bucket ORDER BY ts, id ROWS BETWEEN 20 PRECEDING AND CURRENT ROW)`,
    ),
  ],
});
