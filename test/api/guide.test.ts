/** Runs the examples of the guide in order, in one scope, and holds what each prints to the block after it. */
import { readFileSync } from "node:fs";
import { format } from "node:util";
import { expect, test, vi } from "vitest";
import * as functions from "../../src/functions.js";
import * as tungstite from "../../src/index.js";

const AsyncFunction = (async () => {}).constructor;
const EXAMPLE = /```js\n(.*?)```\n(?:\n```text\n(.*?)```)?/gs;

test("the guide's examples print what it shows", async () => {
  const examples = [...readFileSync("docs/guide.md", "utf8").matchAll(EXAMPLE)];
  const program = examples
    .map(([, code], index) => `${code}\ncheck(${index});`)
    .join("\n")
    .replaceAll(/import (\{.*?\}) from (".*?");/gs, "const $1 = modules[$2];");

  let printed = [];
  const log = vi.spyOn(console, "log").mockImplementation((...args) => printed.push(format(...args)));
  const check = (index) => {
    const [, code, shown = ""] = examples[index];
    expect.soft(printed.join("\n").trim(), code).toBe(shown.trim());
    printed = [];
  };
  try {
    await new AsyncFunction("modules", "check", program)(
      { tungstite, "tungstite/functions": functions },
      check,
    );
  } finally {
    log.mockRestore();
  }
  expect(examples.length).toBeGreaterThan(10);
});
