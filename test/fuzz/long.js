/** Runs the fuzzer on fresh seeds for a given time: `npm run test:long`. */
import { randomInt } from "node:crypto";
import { inspect, parseArgs } from "node:util";
import { Random } from "./random.js";
import { describeFailure, emptyTally, runRound } from "./round.js";
import { columnsOf, shrink } from "./shrink.js";

const USAGE = `Usage: npm run test:long -- [options]

  --minutes N   how long to start new rounds for (5)
  --seed N      the first round's seed; with --minutes 0, only that round runs
  --rows N      the rows of the main table, where the seed would choose them
  --shrink N    the most seconds to spend on shrinking a failure (60)
  --keep-going  do not stop at the first failure`;

const MAX_SHOWN_ROWS = 12;

/** A few thresholds are counted in rows, and only a large table passes them. */
function sizeOf(seed, rows) {
  const random = new Random(`size ${seed}`);
  const rowCount = rows ?? (random.chance(0.02) ? 140_000 : random.pick([300, 2000, 3000, 5000, 9000]));
  return { rowCount, queryCount: rowCount > 20_000 ? 25 : 80, filterCount: 40, windowCount: 20 };
}

function describeTables(failure) {
  const names = ["id", ...columnsOf(failure)];
  return Object.entries(failure.tables).map(([table, chunks]) => {
    const heading = `${table} (${names.join(", ")}), in chunks of ${chunks.map(({ length }) => length).join(", ")}:`;
    const rows = chunks.flat().slice(0, MAX_SHOWN_ROWS);
    const cellsOf = (row) =>
      names.map((name) => inspect(row[name], { breakLength: Infinity, compact: true, maxStringLength: 200 }));
    return [heading, ...rows.map((row) => `  ${cellsOf(row).join(", ")}`)].join("\n");
  });
}

async function main({ minutes, seed: firstSeed, rows, shrink: shrinkSeconds, keepsGoing }) {
  const deadline = Date.now() + minutes * 60_000;
  const tally = emptyTally();
  let seed = firstSeed;
  do {
    const size = sizeOf(seed, rows);
    console.log(`Seed ${seed}, ${size.rowCount} rows`);
    for (const failure of await runRound(seed++, size, tally)) {
      process.exitCode = 1;
      const smallest = await shrink(failure, shrinkSeconds);
      console.log(["", describeFailure(smallest), ...describeTables(smallest), ""].join("\n"));
      if (!keepsGoing) return;
    }
  } while (Date.now() < deadline);
  console.table([tally]);
}

function readOptions() {
  const number = { type: "string" };
  const { values } = parseArgs({
    options: {
      minutes: number,
      seed: number,
      rows: number,
      shrink: number,
      "keep-going": { type: "boolean" },
    },
  });
  const { "keep-going": keepsGoing, ...numbers } = values;
  const options = { minutes: 5, seed: randomInt(2 ** 31), shrink: 60, keepsGoing };
  for (const [name, text] of Object.entries(numbers)) {
    options[name] = Number(text);
    if (!(options[name] >= 0)) throw new Error(`--${name} takes a number, not ${text}.`);
  }
  return options;
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}
await main(options);
