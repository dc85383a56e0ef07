// Removes the declaration files that the package's entry points do not reach: tsc writes one for every module.
import { readdirSync, readFileSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

const TYPES = join("dist", "types");
const RELATIVE_IMPORT = /(?:from |import ?\(?)"(\.[^"]*)\.js"/g;

const reached = new Set(["index.d.ts", "functions.d.ts"].map((name) => join(TYPES, "src", name)));
for (const file of reached) {
  for (const [, path] of readFileSync(file, "utf8").matchAll(RELATIVE_IMPORT)) {
    reached.add(join(dirname(file), `${path}.d.ts`));
  }
}

// In reverse order, a folder comes after all that it holds.
for (const name of readdirSync(TYPES, { recursive: true }).sort().reverse()) {
  const path = join(TYPES, name);
  if (statSync(path).isDirectory()) {
    if (readdirSync(path).length === 0) rmdirSync(path);
  } else if (!reached.has(path)) {
    rmSync(path);
  }
}
