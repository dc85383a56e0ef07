/** The interactive shell. */
import { createInterface } from "node:readline/promises";
import { isComplete, onOneLine } from "../sql/scripts.js";
import { complete } from "./completion.js";
import { History, HISTORY_SIZE } from "./history.js";
import type { StatementRunner } from "./statement-runner.js";
import { errorLine, isClosedPipe, type Terminal } from "./terminal.js";

const PROMPT = "tungstite> ";
const CONTINUATION = "        -> ";

const HELP = `End a statement with a semicolon. Tab completes names, and Up recalls statements.
Ctrl-C cancels a query or drops the statement being typed. Ctrl-D or "exit" leaves.
To look around: SHOW TABLES;  DESCRIBE name;  SHOW FUNCTIONS LIKE 'bit*';  DESCRIBE FUNCTION name;
To read a file: SELECT * FROM csv.\`path\`;
`;

export async function runShell(runner: StatementRunner, terminal: Terminal): Promise<void> {
  const { stdin, stderr } = terminal;
  const history = new History(terminal);
  const lines = createInterface({
    input: stdin,
    output: stderr,
    terminal: true,
    history: history.entries,
    historySize: HISTORY_SIZE + 1,
    completer: (line) => complete(line, runner.session),
  });
  lines.on("history", () => history.dropTypedLines());

  let pending = "";
  let running: AbortController | undefined;
  let isOpen = true;
  const prompt = (): void => {
    lines.setPrompt(pending === "" ? PROMPT : CONTINUATION);
    if (isOpen) lines.prompt();
  };
  lines.on("close", () => (isOpen = false));
  lines.on("SIGINT", () => {
    if (running !== undefined) return running.abort();
    pending = "";
    lines.write(null, { ctrl: true, name: "e" });
    lines.write(null, { ctrl: true, name: "u" });
    stderr.write("^C\n");
    prompt();
  });

  const run = async (script: string): Promise<void> => {
    history.add(onOneLine(script));
    running = new AbortController();
    try {
      await runner.runScript(script, running.signal);
    } catch (error) {
      if (isClosedPipe(error)) throw error;
      stderr.write(running.signal.aborted ? "Cancelled.\n" : errorLine(error));
    } finally {
      running = undefined;
    }
  };

  stderr.write('Tungstite. Type "help" for help.\n');
  prompt();
  try {
    for await (const line of lines) {
      const word =
        pending === "" ? /^\s*(exit|quit|help)\s*;?\s*$/i.exec(line)?.[1].toLowerCase() : undefined;
      if (word === "help") stderr.write(HELP);
      else if (word !== undefined) return;
      else pending += `${line}\n`;

      if (isComplete(pending)) {
        await run(pending);
        pending = "";
      }
      prompt();
    }
    stderr.write("\n");
  } finally {
    lines.close();
  }
}
