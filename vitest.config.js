import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/spark/**"],
    globalSetup: ["scripts/generate.js"],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 180_000,
    // The default leaves a core free, which on a machine with two is half of them.
    maxWorkers: Math.min(4, availableParallelism()),
    // Loading the engine once per worker, not once per file, halves the run.
    isolate: false,
  },
});
