/** One fixed round of the fuzzer. `npm run test:long` runs fresh ones, and shrinks a failure. */
import { expect, test } from "vitest";
import { BUILT_IN_FUNCTIONS } from "../../src/functions/registry.js";
import { EXPRESSIONS, GENERIC, ORDERED } from "./expressions.js";
import { QUERIES } from "./queries.js";
import { describeFailure, emptyTally, runRound } from "./round.js";

const SEED = 1;
const SIZE = { rowCount: 2000, queryCount: QUERIES.query.length, filterCount: 40, windowCount: 15 };

test("generated code gives the interpreter's answers, on threads and when it spills", async () => {
  const tally = emptyTally();
  expect((await runRound(SEED, SIZE, tally)).map(describeFailure)).toEqual([]);
  expect(tally.answered).toBeGreaterThan(0.8 * tally.queries);
  expect(tally.outOfMemory).toBeLessThan(0.1 * tally.queries);
  expect(tally.threaded).toBeGreaterThan(0);
  expect(tally.spilled).toBeGreaterThan(0);
}, 240_000);

/** They are random, constant, operators, or have no value to compare. */
const NOT_FUZZED =
  /^(\W+|rand.*|uniform|uuid|shuffle|current_.*|localtimestamp|monotonically_.*|spark_.*|version|e|pi|schema_of_.*|assert_true|raise_error|between|not|(session_)?window.*)$/;

test("the fuzzer's grammar calls every function", () => {
  const forms = [...Object.values(EXPRESSIONS), ...Object.values(QUERIES), GENERIC, ORDERED].flat();
  const called = new Set(forms.join(" ").match(/\w+(?=\()/g));
  const covered = new Set(
    BUILT_IN_FUNCTIONS.filter(({ name }) => called.has(name) || NOT_FUZZED.test(name)).map(
      ({ declaration }) => declaration,
    ),
  );
  const missing = BUILT_IN_FUNCTIONS.filter(
    ({ declaration }) => !declaration.internal && !covered.has(declaration),
  );
  expect(missing.map(({ name }) => name)).toEqual([]);
});
