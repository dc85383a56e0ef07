import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { runCommandLine } from "../../src/cli/run.js";
import { fakeTerminal } from "./terminal.js";

const folder = mkdtempSync(join(tmpdir(), "tungstite-shell-"));
afterAll(() => rmSync(folder, { recursive: true }));

const [CTRL_C, CTRL_D, UP] = ["\x03", "\x04", "\x1b[A"];

async function openShell(historyName) {
  const terminal = fakeTerminal({ isTTY: true, env: { TUNGSTITE_HISTORY: join(folder, historyName) } });
  const status = runCommandLine(["--format", "csv", "--threads", "1"], terminal);
  /** Presses the keys, and waits until the screen shows the text. */
  const type = async (keys, shown) => {
    terminal.stderr.text = "";
    terminal.stdin.write(keys);
    await vi.waitFor(() => expect(terminal.stderr.text).toContain(shown), { timeout: 10_000, interval: 10 });
  };
  await type("", "tungstite> ");
  return { terminal, status, type };
}

test("a statement may span lines, and the next shell recalls it whole", async () => {
  const first = await openShell("recall");
  await first.type("SELECT ';' -- not yet;\r", "-> ");
  await first.type("AS s;\r", "Time taken");
  first.terminal.stdin.write(CTRL_D);
  expect(await first.status).toBe(0);
  expect(readFileSync(join(folder, "recall"), "utf8")).toBe("SELECT ';' AS s;\n");

  const second = await openShell("recall");
  await second.type(`${UP}\r`, "Time taken");
  second.terminal.stdin.write("exit\r");
  await second.status;
  expect(second.terminal.stdout.text).toBe("s\n;\n");
}, 30_000);

test("errors, completion, progress and Ctrl-C leave the shell running", async () => {
  const { terminal, status, type } = await openShell("other");
  await type("SELECT nope;\r", "UNRESOLVED_COLUMN");
  await type(`SELECT dropped\r`, "-> ");
  await type(CTRL_C, "tungstite> ");
  await type("CREATE TEMP VIEW v AS SELECT 7 AS zebra_count;\r", "Time taken");
  await type("SELECT max(hash(id)) FROM range(1000000000000);\r", "\r\x1b[K");
  await type(CTRL_C, "Cancelled.");
  await type("SELECT zeb", "zeb");
  await type("\t", "ra_count");
  await type(" FROM v;\r", "Time taken");
  terminal.stdin.write(CTRL_D);
  expect([await status, terminal.stdout.text]).toEqual([0, "zebra_count\n7\n"]);
}, 30_000);
