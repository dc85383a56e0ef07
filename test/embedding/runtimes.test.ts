// These tests use the built package, as a program that has installed it does.
import { execFileSync, spawnSync } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import { runNode, scratchProject } from "./support.js";

const IMPORTS = 'import { Session } from "tungstite"; import { col } from "tungstite/functions";';
const REQUIRES = 'const { Session } = require("tungstite"); const { col } = require("tungstite/functions");';

const PROGRAM = `(async () => {
  let report;
  const spark = new Session({ threads: 2, memoryLimit: 2e6, onQuery: (each) => (report = each) });
  await spark.range(300000).write.parquet("numbers");
  const frame = (await spark.read.parquet("numbers")).select(col("id").multiply(7919)).distinct();
  const plan = frame.explainString();
  const count = await frame.count();
  console.log(JSON.stringify({ count, plan, report, code: frame.debug.codegenString() }));
})();`;

function expectAnswer({ count, report, code }) {
  expect(count).toBe(300000);
  expect(report.spilledBytes).toBeGreaterThan(0);
  expect(code).toContain("function stage(");
}

describe("CommonJS", () => {
  const canRequireModules = process.features.require_module === true;

  it("works where require() cannot load an ES module", () => {
    const folder = scratchProject();
    writeFileSync(join(folder, "main.cjs"), REQUIRES + PROGRAM);
    const flags = canRequireModules ? ["--no-experimental-require-module"] : [];
    const result = runNode(folder, ...flags, "main.cjs");
    expectAnswer(result);
    expect(result.report.fallbacks).toEqual([]);
  });

  it.runIf(canRequireModules)("shares its classes with the ES module", () => {
    const source = `${REQUIRES} import("tungstite").then((module) => console.log(module.Session === Session));`;
    expect(runNode(scratchProject(), "-e", source)).toBe(true);
  });
});

describe.each([
  ["bun", "--no-install"],
  ["deno", "run --allow-read --allow-write --allow-env --allow-sys"],
])("%s", (runtime, flags) => {
  it.runIf(spawnSync(runtime, ["--version"]).status === 0)("writes, reads, compiles and spills", () => {
    const folder = scratchProject();
    writeFileSync(join(folder, "package.json"), '{ "dependencies": { "tungstite": "*" } }');
    writeFileSync(join(folder, "main.mjs"), IMPORTS + PROGRAM);
    const output = execFileSync(runtime, [...flags.split(" "), "main.mjs"], {
      cwd: folder,
      encoding: "utf8",
    });
    const result = JSON.parse(output);
    expectAnswer(result);
    expect(result.report.fallbacks).toEqual([]);
  });
});

describe("a program bundled into one file", () => {
  it.each([
    ["esm", "main.mjs", IMPORTS],
    ["cjs", "main.cjs", REQUIRES],
  ])("runs as %s on one thread, and says so", async (format, file, header) => {
    const folder = scratchProject();
    const stdin = { contents: header + PROGRAM, resolveDir: folder };
    const outfile = join(folder, file);
    await build({ stdin, outfile, format, bundle: true, platform: "node", logLevel: "error" });
    renameSync(join(folder, "node_modules"), join(folder, "uninstalled"));

    const result = runNode(folder, file);
    expectAnswer(result);
    expect(result.plan).toContain("On one thread, because workers cannot start");
    expect(result.report.fallbacks).toEqual([
      { to: "one thread", reason: expect.stringContaining("bundle") },
    ]);
  });

  it("needs none of Node's modules in a browser", async () => {
    const stdin = { contents: IMPORTS + PROGRAM, resolveDir: scratchProject() };
    const { metafile, warnings } = await build({ stdin, bundle: true, write: false, metafile: true });
    expect(warnings).toEqual([]);
    const inputs = Object.keys(metafile.inputs).filter((path) => path !== "<stdin>");
    for (const path of inputs) expect(resolve(path)).toContain(resolve("dist/browser"));
  });
});
