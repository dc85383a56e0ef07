// An ESLint rule: no source file may reach itself through imports that remain at run time.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";

const RUNTIME_IMPORT = /^(?:import|export) (?!type )[^;]*?from "(\.[^"]+)\.js";/gms;
const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const text = existsSync(file) ? readFileSync(file, "utf8") : "";
    const targets = [...text.matchAll(RUNTIME_IMPORT)].map(([, path]) =>
      resolve(dirname(file), `${path}.ts`),
    );
    importsByFile.set(file, targets);
  }
  return importsByFile.get(file);
}

function pathBetween(from, to, visited) {
  for (const next of importsOf(from)) {
    if (next === to) return [next];
    if (visited.has(next)) continue;
    visited.add(next);
    const rest = pathBetween(next, to, visited);
    if (rest !== undefined) return [next, ...rest];
  }
  return undefined;
}

export default {
  create: (context) => ({
    Program(node) {
      const cycle = pathBetween(context.filename, context.filename, new Set());
      const names = cycle?.map((file) => relative(context.cwd, file));
      if (names !== undefined) context.report({ node, message: `Import cycle: ${names.join(" -> ")}` });
    },
  }),
};
