import { QueryError } from "../../runtime/errors.js";
import type { DataFrame } from "../api/data-frame.js";
import type { ActionOptions } from "../api/output/options.js";
import type { Session } from "../api/session.js";
import { firstWord, type ScriptStatement, splitStatements } from "../sql/scripts.js";
import type { Arguments } from "./arguments.js";
import { bareText, resultText } from "./formats.js";
import { ProgressBar } from "./progress.js";
import { type Terminal, write } from "./terminal.js";

/** Commands that report rows, but have no plan worth printing. */
const REPORTING_COMMANDS = new Set(["SET", "SHOW", "DESCRIBE", "DESC", "EXPLAIN"]);

/** Runs statements and prints what they give. */
export class StatementRunner {
  constructor(
    readonly session: Session,
    private readonly options: Arguments,
    private readonly terminal: Terminal,
  ) {}

  /** Stops at the first statement that fails. */
  async runScript(script: string, signal: AbortSignal): Promise<void> {
    for (const statement of splitStatements(script)) {
      try {
        await this.run(statement.text, signal);
      } catch (error) {
        throw locatedInScript(error, statement, script);
      }
    }
  }

  private async run(text: string, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const started = performance.now();
    const progress = new ProgressBar(this.terminal.stderr);
    const run = { signal, onProgress: progress.report };
    try {
      const frame = await this.session.sql(text, undefined, run);
      for await (const piece of this.output(frame, text, run)) {
        progress.finish();
        await write(this.terminal.stdout, piece);
      }
    } finally {
      progress.finish();
    }
    if (this.options.timing === true) {
      this.terminal.stderr.write(`Time taken: ${((performance.now() - started) / 1000).toFixed(3)} s\n`);
    }
  }

  private async *output(frame: DataFrame, text: string, run: ActionOptions): AsyncIterable<string> {
    const { format, explain, codegen } = this.options;
    const word = firstWord(text);
    // An assignment is silent where a program reads the output.
    const isAssignment = word === "SET" && /=|\bZONE\b/i.test(text);
    if (frame.columns.length === 0 || (isAssignment && format !== "table")) return;
    if (word === "EXPLAIN" && format === "table") return yield* bareText(frame, run);

    const result = resultText(frame, this.options, run);
    if (REPORTING_COMMANDS.has(word)) return yield* result;
    if (explain === true) yield `${frame.explainString("extended").trimEnd()}\n\n`;
    if (codegen !== true) return yield* result;

    // The code depends on the data that it met, so the rows wait until the query has run.
    const pieces: string[] = [];
    for await (const piece of result) pieces.push(piece);
    yield `${frame.debug.codegenString().trimEnd()}\n\n`;
    yield* pieces;
  }
}

/** Counts the error's line and column from the start of the script. */
function locatedInScript(error: unknown, { text, start }: ScriptStatement, script: string): unknown {
  if (!(error instanceof QueryError) || error.origin?.text !== text) return error;
  const origin = { text: script, start: start + error.origin.start, end: start + error.origin.end };
  return new QueryError(error.errorClass, error.reason, { origin, cause: error.cause });
}
