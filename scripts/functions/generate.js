import { readFileSync, writeFileSync } from "node:fs";
import { loadFunctions } from "./registry.js";
import { typescriptSource } from "./typescript.js";

/** Writes the generated half of `tungstite/functions`. */
export async function generateFunctions() {
  const special = readFileSync("src/api/functions/special.ts", "utf8");
  writeFileSync("src/api/functions/declared.generated.ts", typescriptSource(await loadFunctions(), special));
}
