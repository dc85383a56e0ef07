// The JSON and CSV functions as a stage runs them, on bytes, against the interpreter.
import fc from "fast-check";
import { test } from "vitest";
import { checkAgreement, textColumn } from "../support/agreement.js";
import { checkQuery, fails } from "../support/sql.js";
import { documents } from "./documents.js";

const PARIS = { "spark.sql.session.timeZone": "Europe/Paris" };
const SAMPLES = fc
  .sample(documents, { numRuns: 500, seed: 4 })
  .filter((text) => !/\\ud8(00|3d(?!\\ude00))|(?<!\\ud83d)\\ude/.test(text));
const DOCUMENTS = textColumn("doc", SAMPLES);

test("the functions without a schema read stored and computed documents", async () => {
  const calls = (doc: string) =>
    `get_json_object(${doc}, '$.a'), get_json_object(${doc}, '$[1]'), json_array_length(${doc}), json_object_keys(${doc})`;
  await checkAgreement(
    `SELECT doc, ${calls("doc")}, ${calls("concat(' ', doc)")}, ${calls("get_json_object(doc, '$.b')")}, t.*
     FROM ${DOCUMENTS} LATERAL VIEW json_tuple(doc, 'a', 'é', 'a', '') t AS a, b, c, d`,
  );
});

test("from_json loads each type at the top of an array and as a field", async () => {
  const types =
    "TINYINT INT BIGINT FLOAT DOUBLE DECIMAL(9,2) DECIMAL(38,10) BOOLEAN STRING DATE TIMESTAMP TIMESTAMP_NTZ";
  const calls = types
    .split(" ")
    .map((type) => `from_json(doc, 'a ${type}').a, from_json(doc, 'ARRAY<${type}>')`);
  await checkAgreement(`SELECT doc, ${calls.join(", ")} FROM ${DOCUMENTS}`, PARIS);
});

test("from_json and to_json carry nested values through projections", async () => {
  await checkAgreement(
    `SELECT doc, s, s.a, s.b.a, size(s.c), to_json(s), to_json(s, map('ignoreNullFields', 'false')), m, to_json(m), l, to_json(l),
       if(s.a > 'a', s.b, NULL), s IS NULL
     FROM (SELECT doc, from_json(doc, 'a STRING, b STRUCT<a: DOUBLE, b: ARRAY<STRING>>, c ARRAY<BIGINT>') AS s,
       from_json(doc, 'MAP<STRING, ARRAY<STRING>>') AS m, from_json(doc, 'ARRAY<STRUCT<a: INT, b: ARRAY<STRING>>>') AS l
       FROM ${DOCUMENTS})`,
  );
});

test("to_json writes each type from operands", async () => {
  const fields = `'s', doc, 'n', length(doc), 'w', xxhash64(doc), 'x', try_divide(7D, length(doc) - 2), 'f', float(length(doc)),
    'inf', pow(0, length(doc) - 9), 'p', CAST(hash(doc) / 100 AS DECIMAL(12, 2)), 'tiny', CAST(length(doc) / 1e9 AS DECIMAL(38, 10)),
    'b', doc > 'a', 'd', date_from_unix_date(hash(doc) % 4000000), 't', timestamp_millis(hash(doc) * 1001L),
    'l', to_timestamp_ntz(timestamp_seconds(hash(doc))), '"', split(doc, ',')`;
  await checkAgreement(`SELECT to_json(named_struct(${fields})) FROM ${DOCUMENTS}`, PARIS);
});

test("from_csv and to_csv read and write records, plain or not", async () => {
  const field = (...texts: string[]) => fc.constantFrom("", ...texts);
  const records = fc
    .tuple(
      field("é", "a b", " x", "#1", '"a,b"', '""', 'a"b'),
      field("7", "-07", "1.0"),
      field("TRUE", "1"),
      field("2.50", "Inf"),
      field("2024-03-31 02:30:00", ","),
    )
    .map((fields) => fields.join(","));
  await checkAgreement(
    `SELECT line, r, r.n, to_csv(r), to_csv(r, map('sep', '. ', 'nullValue', '?')), to_csv(struct(r.s)), from_csv(line, 's STRING')
     FROM (SELECT line, from_csv(line, 's STRING, n INT, b BOOLEAN, x DOUBLE, t TIMESTAMP') AS r
       FROM ${textColumn("line", ["", ...fc.sample(records, { numRuns: 200, seed: 6 })])})`,
    PARIS,
  );
});

test("a field that does not fit fails fast even where a later one of its name does", async () => {
  await checkQuery(
    `SELECT from_json(doc, 'a INT, b INT', map('mode', 'FAILFAST')) FROM VALUES ('{"a":1,"b":"x","b":2}') AS t(doc)`,
    fails("MALFORMED_RECORD_IN_PARSING"),
  );
});
