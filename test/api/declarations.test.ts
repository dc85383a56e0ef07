import { expect, test } from "vitest";
import { CONSTANT_STRINGS } from "../../scripts/functions/constant-strings.js";
import { isOperator } from "../../scripts/functions/registry.js";
import { BUILT_IN_FUNCTIONS, findBuiltIn } from "../../src/functions/registry.js";
import * as functions from "../../src/functions.js";
import { checkQuery } from "../support/sql.js";

const listed = BUILT_IN_FUNCTIONS.filter(({ declaration }) => declaration.internal !== true);
const declarations = [...new Set(BUILT_IN_FUNCTIONS.map(({ declaration }) => declaration))];

test("no name is declared twice", () => {
  const names = BUILT_IN_FUNCTIONS.map(({ name }) => name);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

test("every listed function has a sentence and an example", () => {
  const bare = listed.filter(
    ({ declaration: { doc, examples } }) => !doc.endsWith(".") || examples.length === 0,
  );
  expect(bare.map(({ name }) => name)).toEqual([]);
});

test("every listed function is exported", () => {
  expect(listed.map(({ name }) => name).filter((name) => !isOperator(name) && !(name in functions))).toEqual(
    [],
  );
});

test("constant strings are listed for parameters that exist", () => {
  const stray = Object.entries(CONSTANT_STRINGS).filter(([name, positions]) => {
    const count = Object.keys(findBuiltIn(name)?.parameters ?? {}).length;
    return positions.some((position) => position >= count);
  });
  expect(stray).toEqual([]);
});

test.each(
  declarations.flatMap(({ name, examples }) => examples.map(([query, result]) => [name, query, result])),
)("%s: %s", (_, query, result) => checkQuery(`SELECT ${query}`, result));
