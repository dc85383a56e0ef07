// Scores the built package against a folder of Spark's recorded answers, and fails below the floors.
import { execFileSync } from "node:child_process";
import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";

const MODES = [
  ["--execution", "interpreted"],
  ["--execution", "compiled", "--no-folding"],
];
// The script runs only when it is named by its real path.
const script = realpathSync(join(process.argv[2], "run.mjs"));
const floors = JSON.parse(readFileSync(new URL("conformance-floors.json", import.meta.url), "utf8"));

for (const mode of MODES) {
  const output = execFileSync(process.execPath, [script, ...mode, "--json"]);
  const scores = JSON.parse(output);
  console.log(mode.join(" "));
  console.table(scores);
  for (const [suite, { leastRight, mostWrong }] of Object.entries(floors)) {
    const { right, wrong } = scores[suite];
    if (right >= leastRight && wrong <= mostWrong) continue;
    console.error(`${suite} needs at least ${leastRight} right and at most ${mostWrong} wrong.`);
    process.exitCode = 1;
  }
}
