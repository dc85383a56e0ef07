import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

const SOURCES = "runtime/wasm/assembly";
const FLAGS = "-O3 --runtime stub --noAssert --enable simd --importMemory --noExportMemory --use abort=";

/** Compiles each AssemblyScript file to a module of its own, as text that the bundler embeds. */
export async function compileKernels() {
  for (const file of readdirSync(SOURCES).filter((name) => name.endsWith(".ts"))) {
    const source = `${SOURCES}/${file}`;
    const target = `runtime/wasm/${basename(file, ".ts")}.generated.ts`;
    const digest = digestOf([source, ...partsOf(source)]);
    const header = `// Compiled from ${source} by scripts/wasm.js: ${digest}\n`;
    if (existsSync(target) && readFileSync(target, "utf8").startsWith(header)) continue;
    writeFileSync(target, `${header}export const BINARY: string = "${await compile(source)}";\n`);
  }
}

/** A module may import files from the folder that has its name. */
function partsOf(source) {
  const folder = source.slice(0, -".ts".length);
  return existsSync(folder) ? readdirSync(folder).map((file) => `${folder}/${file}`) : [];
}

function digestOf(files) {
  const hash = createHash("sha256").update(FLAGS);
  for (const file of files) hash.update(readFileSync(file));
  return hash.digest("hex");
}

async function compile(source) {
  const { main } = await import("assemblyscript/asc");
  let binary;
  const writeFile = (_, contents) => void (binary = contents);
  const { error, stderr } = await main([source, "--outFile", "kernel.wasm", ...FLAGS.split(" ")], {
    writeFile,
  });
  if (error) throw new Error(`${source} does not compile:\n${stderr}`);
  return Buffer.from(binary).toString("base64");
}
