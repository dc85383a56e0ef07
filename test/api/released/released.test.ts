/** A program written against version 0.1.0 keeps compiling. The API may grow, and may lose nothing. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { surfaceOf } from "./surface.js";

const ENTRY_POINTS = {
  tungstite: resolve("src/index.ts"),
  "tungstite/functions": resolve("src/functions.ts"),
};
const CONSUMER = resolve("test/api/released/consumer.ts");

const program = ts.createProgram([CONSUMER], {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  types: [],
  paths: Object.fromEntries(Object.entries(ENTRY_POINTS).map(([name, path]) => [name, [path]])),
});

// Change a line of the list only for a signature that takes all that the old one took, and gives what it gave.
test("every released name still has its type", () => {
  const released = readFileSync("test/api/released/0.1.0.txt", "utf8").trimEnd().split("\n");
  const current = new Set(surfaceOf(program, ENTRY_POINTS));
  expect(released.filter((line) => !current.has(line))).toEqual([]);
});

test("a program of that time type-checks", () => {
  const errors = program.getSemanticDiagnostics(program.getSourceFile(CONSUMER));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
});
