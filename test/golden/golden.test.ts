/** Our own queries, with the answers that Spark 4.1 gave to them. */
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { findGoldenFiles } from "../../scripts/golden/files.js";
import { describeOutcome, runGoldenFile } from "../../scripts/golden/run.js";
import { Session } from "../../src/index.js";
import { EXECUTIONS } from "../support/sql.js";

const files = findGoldenFiles(fileURLToPath(new URL(".", import.meta.url)));

describe.each(EXECUTIONS)("%s", (execution) => {
  test.each(files.map((file) => [basename(file), file]))(
    "%s",
    async (_name, file) => {
      const outcomes = await runGoldenFile(Session, file, {
        execution,
        folding: execution === "interpreted",
      });
      expect(outcomes).not.toHaveLength(0);
      expect(outcomes.filter(({ verdict }) => verdict !== "right").map(describeOutcome)).toEqual([]);
    },
    60_000,
  );
});
