/** DataFrame calls here and on real PySpark. */
import { afterAll, expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { answered, CASE_FILES, pathOf } from "../api/ported/cases.js";
import { Program } from "../api/ported/programs.js";
import { differenceIn } from "./chains/compare.js";
import { startPySpark } from "./chains/pyspark.js";

const firstSeed = BigInt(process.env.FUZZ_SEED ?? Date.now());
const seeds = Array.from(
  { length: Number(process.env.FUZZ_CHAINS ?? 100) },
  (_, index) => firstSeed + BigInt(index),
);

const spark = new Session();
const pySpark = await startPySpark();
afterAll(() => Promise.all([spark.close(), pySpark.stop()]));

test.each(CASE_FILES)("%s holds PySpark's answers", async (file) => {
  await expect(await answered(file, pySpark.answer)).toMatchFileSnapshot(pathOf(file));
});

test.each(seeds)("the chain of seed %s gives the same names, types and rows", async (seed) => {
  expect(await differenceIn(seed, new Program(spark), pySpark.answer)).toBeUndefined();
});
