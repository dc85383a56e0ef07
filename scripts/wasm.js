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
    const digest = createHash("sha256").update(FLAGS).update(readFileSync(source)).digest("hex");
    const header = `// Compiled from ${source} by scripts/wasm.js: ${digest}\n`;
    if (existsSync(target) && readFileSync(target, "utf8").startsWith(header)) continue;
    writeFileSync(target, `${header}export const BINARY: string = "${await compile(source)}";\n`);
  }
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
