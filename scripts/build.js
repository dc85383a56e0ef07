// Bundles the package into dist/: a few files load several times faster than hundreds of modules.
import { existsSync, rmSync } from "node:fs";
import { build } from "esbuild";
import generateFunctions from "./functions/generate.js";

const entryPoints = {
  index: "src/index.ts",
  functions: "src/functions.ts",
  cli: "src/cli/main.ts",
  "tungstite-worker": "src/worker/node/main.ts",
  "tungstite-remote-worker": "src/api/remote/node/blocking-worker.ts",
};

await generateFunctions();
rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: Object.fromEntries(Object.entries(entryPoints).filter(([, path]) => existsSync(path))),
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
});
