import { generateFunctions } from "./functions/generate.js";
import { compileKernels } from "./wasm.js";

/** Writes the source files that are not committed. The build and the tests both start with this. */
export default async function generate() {
  await compileKernels();
  await generateFunctions();
}
