/** The command from its arguments to its exit status. */
import { readFile } from "node:fs/promises";
import { parse } from "node:path";
import { buffer } from "node:stream/consumers";
import { CommanderError } from "commander";
import { Session } from "../api/session.js";
import { type Arguments, parseArguments, type Script } from "./arguments.js";
import { StatementRunner } from "./statement-runner.js";
import { registerTable, tableArguments } from "./tables.js";
import { errorLine, isClosedPipe, type Terminal, UsageError } from "./terminal.js";

const EXIT = { success: 0, failedQuery: 1, wrongCall: 2, interrupted: 130 };
const SHELL_ROWS = 100;

export async function runCommandLine(argv: readonly string[], terminal: Terminal): Promise<number> {
  // A failed write also rejects, which is where it is handled.
  for (const stream of [terminal.stdout, terminal.stderr]) stream.on("error", () => undefined);
  try {
    await run(parseArguments(argv, terminal), terminal);
    return EXIT.success;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.wrongCall;
    if (isClosedPipe(error)) return EXIT.success;
    if (error instanceof Error && error.name === "AbortError") return EXIT.interrupted;
    terminal.stderr.write(errorLine(error));
    return error instanceof UsageError ? EXIT.wrongCall : EXIT.failedQuery;
  }
}

async function run(options: Arguments, terminal: Terminal): Promise<void> {
  const tables = tableArguments(options);
  const sources: readonly Script[] = options.scripts.length > 0 ? options.scripts : [{ path: "-" }];
  if ([...tables, ...sources].filter((input) => "path" in input && input.path === "-").length > 1) {
    throw new UsageError(
      "Standard input can hold one table or the statements, not more. Give the SQL with -e or -f.",
    );
  }
  const isShell = options.scripts.length === 0 && terminal.stdin.isTTY === true;
  const scripts = isShell ? [] : await Promise.all(sources.map((source) => scriptText(source, terminal)));

  const session = await openSession(options);
  try {
    for (const table of tables) await registerTable(table, session, terminal);
    if (isShell) {
      const { runShell } = await import("./shell.js");
      await runShell(
        new StatementRunner(session, { maxRows: SHELL_ROWS, ...options, timing: true }, terminal),
        terminal,
      );
    } else {
      await runScripts(scripts, new StatementRunner(session, options, terminal), terminal);
    }
  } finally {
    await session.close();
  }
}

async function openSession({
  conf = [],
  remote,
  execution,
  threads,
  memoryLimit,
}: Arguments): Promise<Session> {
  const config = Object.fromEntries(conf);
  if (remote !== undefined) return Session.connect(remote, { config });
  const fileAccess = [parse(process.cwd()).root];
  try {
    return new Session({ config, execution, threads, memoryLimit, fileAccess });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

async function scriptText(script: Script, { stdin }: Terminal): Promise<string> {
  if ("text" in script) return script.text;
  try {
    const bytes = await (script.path === "-" ? buffer(stdin) : readFile(script.path));
    const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
    return new TextDecoder(isUtf16 ? "utf-16le" : "utf-8").decode(bytes);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UsageError(
      `Cannot read ${script.path}: ${code === "ENOENT" ? "there is no such file." : message}`,
    );
  }
}

/** The first Ctrl-C cancels the query, so that it removes its files; a second ends the process. */
async function runScripts(
  scripts: readonly string[],
  runner: StatementRunner,
  terminal: Terminal,
): Promise<void> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  terminal.once("SIGINT", interrupt);
  try {
    for (const script of scripts) await runner.runScript(script, controller.signal);
  } finally {
    terminal.off("SIGINT", interrupt);
  }
}
