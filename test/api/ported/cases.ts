/** The files of cases beside this one: a statement a line, and below each DataFrame, indented, what PySpark gave. */
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Statement } from "./programs.js";

const FOLDER = "test/api/ported";

export const CASE_FILES = readdirSync(FOLDER).filter((name) => name.endsWith(".txt"));
export const pathOf = (file: string) => resolve(FOLDER, file);

function statementOf(text: string): Statement {
  if (/^\w+ = /.test(text)) return { text };
  return { text, shows: /(?<!Window)\.(orderBy|sort)\(/.test(text) ? "ordered rows" : "rows" };
}

/** The file's text with the answers that `answer` gives. */
export async function answered(file: string, answer: (statement: Statement) => Promise<string>) {
  const lines = [];
  for (const line of readFileSync(pathOf(file), "utf8").split("\n")) {
    if (line.startsWith("  ")) continue;
    lines.push(line);
    const given = line === "" || line.startsWith("#") ? "" : await answer(statementOf(line));
    if (given !== "") lines.push(`  ${given}`);
  }
  return lines.join("\n");
}
