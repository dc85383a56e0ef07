import { resolve } from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const killsServer = (file) => Number(file.moduleId.endsWith("shutdown.test.ts"));

class ShutdownLast extends BaseSequencer {
  async sort(files) {
    return files.toSorted((a, b) => killsServer(a) - killsServer(b) || a.moduleId.localeCompare(b.moduleId));
  }
}

export default defineConfig({
  test: {
    include: [
      "test/spark/*.test.ts",
      "test/api/{bit-operations,standard-functions,struct-edits,transformations}.test.ts",
    ],
    // The built package, since its synchronous calls need the bundled worker.
    alias: [{ find: /^.*\/src\/(index|functions)\.js$/, replacement: resolve("dist/$1.js") }],
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxConcurrency: 2,
    fileParallelism: false,
    sequence: { sequencer: ShutdownLast },
  },
});
