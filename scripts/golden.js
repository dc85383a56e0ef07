/** Scores the built package against folders of Spark's `.sql.out` files: `npm run golden -- FOLDER...`. */
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { Session } from "../dist/index.js";
import { findGoldenFiles } from "./golden/files.js";
import { describeOutcome, runGoldenFile, VERDICTS } from "./golden/run.js";

const USAGE = `Usage: npm run golden -- [options] FOLDER_OR_FILE...

  --execution MODE   auto (the default), compiled or interpreted
  --no-folding       leave constants unfolded, so that they pass through the generated code
  --show VERDICTS    print the cases with these verdicts, separated by commas: ${VERDICTS.join(", ")}

In a checkout of Spark, the files are in sql/core/src/test/resources/sql-tests/results.`;

function summarize(verdicts) {
  const count = (verdict) => verdicts.filter((each) => each === verdict).length;
  const cases = verdicts.length - count("setupFailed");
  const right = count("right") + count("otherNames");
  const counts = Object.fromEntries(VERDICTS.map((verdict) => [verdict, count(verdict)]));
  return { cases, ...counts, right, percent: cases === 0 ? 0 : Math.floor((right / cases) * 1000) / 10 };
}

async function main(paths, { execution, show, "no-folding": noFolding }) {
  const shown = show.split(",");
  const folders = new Map();
  for (const file of paths.flatMap(findGoldenFiles)) {
    const outcomes = await runGoldenFile(Session, file, { execution, folding: !noFolding });
    for (const outcome of outcomes) {
      if (shown.includes(outcome.verdict)) console.log(`${file}: ${describeOutcome(outcome)}\n`);
    }
    const folder = dirname(file);
    folders.set(folder, [...(folders.get(folder) ?? []), ...outcomes.map(({ verdict }) => verdict)]);
  }
  if (folders.size === 0) throw new Error(`No .sql.out file is in ${paths.join(", ")}.`);
  console.table(
    Object.fromEntries(Array.from(folders, ([folder, verdicts]) => [folder, summarize(verdicts)])),
  );
}

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      execution: { type: "string", default: "auto" },
      "no-folding": { type: "boolean", default: false },
      show: { type: "string", default: "" },
    },
  });
  if (positionals.length === 0) throw new Error("Name at least one folder.");
  await main(positionals, values);
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exitCode = 2;
}
