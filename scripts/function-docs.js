// Writes the function reference from the declarations. With --check, it only fails if the page is out of date.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { markdownSource } from "./functions/markdown.js";
import { loadFunctions } from "./functions/registry.js";

const PAGE = "docs/functions.md";

const text = markdownSource(await loadFunctions());
if (!process.argv.includes("--check")) {
  writeFileSync(PAGE, text);
} else if (!existsSync(PAGE) || readFileSync(PAGE, "utf8") !== text) {
  console.error(`${PAGE} is out of date. Run \`npm run docs\`.`);
  process.exitCode = 1;
}
