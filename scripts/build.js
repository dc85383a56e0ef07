// Bundles the package into dist/: a few files load several times faster than hundreds of modules.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { restoreConstants } from "./bundling/constants.js";
import { licensesOf } from "./bundling/licenses.js";
import {
  evaluateOnFirstCall,
  importRequiredBuiltIns,
  keepExternal,
  withoutCompressorTable,
  withoutNode,
} from "./bundling/plugins.js";
import generate from "./generate.js";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const library = { index: "src/index.ts", functions: "src/functions.ts" };
const lazyPrinter = evaluateOnFirstCall({ acorn: ["parse"], astring: ["generate"] });

const common = { bundle: true, metafile: true, legalComments: "none" };
const forNode = { ...common, platform: "node", target: "node20" };

/** The main build, left readable. It imports `dependencies`, and holds whatever else it uses. */
const modules = {
  ...forNode,
  entryPoints: {
    ...library,
    cli: "src/cli/main.ts",
    "tungstite-worker": "src/worker/node/main.ts",
    "tungstite-remote-worker": "src/backends/connect/node/blocking-worker.ts",
  },
  outdir: "dist",
  format: "esm",
  splitting: true,
  plugins: [lazyPrinter, keepExternal(Object.keys(dependencies)), importRequiredBuiltIns()],
};

/** For loaders that cannot `require` an ES module, such as Node's before 20.19. */
const commonJs = {
  ...forNode,
  entryPoints: [library.index],
  outfile: "dist/index.cjs",
  format: "cjs",
  minify: true,
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict";const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  plugins: [lazyPrinter],
};

/** It imports nothing, so a page can use it with or without a bundler. */
const browser = {
  ...common,
  entryPoints: library,
  outdir: "dist/browser",
  format: "esm",
  platform: "browser",
  target: "es2022",
  splitting: true,
  minify: true,
  define: { "import.meta.url": "undefined" },
  plugins: [lazyPrinter, withoutNode(), withoutCompressorTable()],
};

await generate();
// The declarations stay, since the tests bundle again without waiting for `tsc`.
const outdated = existsSync("dist") ? readdirSync("dist").filter((name) => name !== "types") : [];
for (const name of outdated) rmSync(`dist/${name}`, { recursive: true });
const builds = await Promise.all([modules, commonJs, browser].map((options) => build(options)));
Object.keys(builds[0].metafile.outputs).forEach(restoreConstants);
writeFileSync("dist/functions.cjs", 'module.exports = require("./index.cjs").functions;\n');
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", `${licensesOf(builds)}\n`);
