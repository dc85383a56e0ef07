/** Spark's golden files: each case is a statement, its schema and its output, under three marker lines. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

export function findGoldenFiles(path) {
  const paths = statSync(path).isFile()
    ? [path]
    : readdirSync(path, { recursive: true }).map((name) => join(path, name));
  return paths.filter((each) => each.endsWith(".sql.out")).sort();
}

/** The failure that an output records, if any. Spark leaves some without a class. */
function recordedFailure(output) {
  if (!/^(java|org\.apache)\.[\w.$]*(Exception|Error)/.test(output)) return undefined;
  return { errorClass: output.match(/"errorClass" : "([A-Z][A-Z\d_]*)/)?.[1] };
}

export function readGoldenFile(path) {
  const [header, ...blocks] = readFileSync(path, "utf8").split(/^-- !query\n/m);
  // Files that were taken from printed tables say so: they have lost their padding and their order.
  const isLoose = header.includes("Lines are trimmed");
  return blocks.map((block) => {
    const [sql, schema, output = ""] = block
      .split(/^-- !query (?:schema|output)$\n?/m)
      .map((part) => part.trimEnd());
    return { sql, schema, output, isLoose, failure: recordedFailure(output) };
  });
}

export function formatGoldenFile(cases) {
  const header = "-- Answers recorded from Apache Spark 4.1. Of an error, only the class is kept.";
  const blocks = cases.map(({ sql, schema, output }) =>
    ["-- !query", sql, "-- !query schema", schema, "-- !query output", output].join("\n"),
  );
  return `${header}\n${blocks.join("\n\n\n")}\n`;
}
