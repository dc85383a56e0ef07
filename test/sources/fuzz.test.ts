import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { QueryError } from "../../runtime/errors.js";
import { formatOfPath } from "../../src/sources/files/index.js";
import { fixture, read } from "./support.js";

const CSV = 'Title\nid;note;price;day\n1;"a ""b""\nc";1.234,5;25/01/2024 10:00\r\n2;é;(3);2024-02-03\n';
const JSON_LINES = '{"a":1,"b":{"c":[1.5e3,null,"\\u00e9"]}}\n{"a":-20,"d":true,"e":"x"}\n';

const FIXTURES = [
  ...["flat-snappy", "flat-plain-v2-lz4", "flat-delta-zstd", "flat-duckdb-v2", "nested", "spark-legacy"].map(
    (name) => `${name}.parquet`,
  ),
  ...["flat-lz4.arrow", "flat-polars.arrow", "nested.arrows", "layouts.arrow"],
];
const SAMPLES = [
  ...FIXTURES.map((name) => [name, readFileSync(fixture(name))]),
  ["text.csv", Buffer.from(CSV)],
  ["text.csv.gz", gzipSync(CSV)],
  ["utf16.csv", Buffer.from(CSV, "utf16le")],
  ["lines.json", Buffer.from(JSON_LINES)],
  ["array.json", Buffer.from(`[${JSON_LINES.replace("\n", ",")}]`)],
];

const insertion = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 2 }),
  fc.constantFrom([0xff, 0xff, 0xff, 0x7f], [0xfe, 0xff, 0xff, 0xff, 0x07], [0], [0x22], [0x0a], [0x5c]),
);
const edit = fc.record({
  place: fc.noBias(fc.nat()),
  bytes: insertion,
  kind: fc.constantFrom(
    "overwrite",
    "overwrite",
    "overwrite",
    "overwrite",
    "overwrite",
    "insert",
    "truncate",
  ),
});

function damaged(original, { place, bytes, kind }) {
  const at = place % (original.length + 1);
  if (kind === "truncate") return original.subarray(0, at);
  const rest = original.subarray(kind === "insert" ? at : at + bytes.length);
  return Buffer.concat([original.subarray(0, at), Uint8Array.from(bytes), rest]);
}

async function expectRowsOrQueryError(format, bytes, options) {
  const started = process.cpuUsage().user;
  await read(format, bytes, options).catch((error) => {
    if (!(error instanceof QueryError) || error.errorClass === "INTERNAL_ERROR") throw error;
  });
  expect(process.cpuUsage().user - started).toBeLessThan(3_000_000);
}

const RUNS = Number(process.env.IO_RUNS ?? 60);
const MODES = ["FAILFAST", "PERMISSIVE", "DROPMALFORMED"];

test.each(SAMPLES)("a damaged %s gives rows or a QueryError", async (name, original) => {
  const format = formatOfPath(name);
  const modes = format === "csv" || format === "json" ? MODES : [undefined];
  const property = fc.asyncProperty(
    fc.array(edit, { minLength: 1, maxLength: 2 }),
    fc.constantFrom(...modes),
    (edits, mode) => expectRowsOrQueryError(format, edits.reduce(damaged, original), { mode }),
  );
  await fc.assert(property, { seed: 6, numRuns: RUNS, endOnFailure: true });
});

test.each([
  ["csv", [",", ";", '"', "\\", "\n", "\r", " ", "a", "1", ".", "-", "é", "1/2/2024", "1e999999999", "true"]],
  ["json", ["{", "}", "[", "]", ",", ":", '"a"', '{"a":', '"', "\\", "\n", "1", "-", "1e999999999", "null"]],
])("any jumble of the tokens of %s gives rows or a QueryError", async (format, tokens) => {
  const options = fc.record({
    mode: fc.constantFrom(...MODES),
    schema: fc.constantFrom(undefined, "a DECIMAL(5,2)", "a TIMESTAMP, b STRING, _corrupt_record STRING"),
  });
  const text = fc.string({ unit: fc.constantFrom(...tokens), maxLength: 14, size: "max" });
  const property = fc.asyncProperty(text, options, (content, chosen) =>
    expectRowsOrQueryError(format, Buffer.from(content), chosen),
  );
  await fc.assert(property, { seed: 6, numRuns: 5 * RUNS, examples: [["\n\n", {}]] });
});
