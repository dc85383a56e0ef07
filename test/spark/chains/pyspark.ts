/** Real PySpark. Our own Connect client would not do, since it resolves names with our analyzer. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { answerOf, type Statement, TABLES } from "../../api/ported/programs.js";

export async function startPySpark() {
  const python = spawn(process.env.SPARK_PYTHON, ["-W", "ignore", "test/spark/chains/runner.py"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const replies = createInterface({ input: python.stdout })[Symbol.asyncIterator]();

  async function answer({ text, shows }: Statement): Promise<string> {
    python.stdin.write(`${JSON.stringify({ text, shows })}\n`);
    const result = JSON.parse((await replies.next()).value);
    return shows === undefined && result.error === undefined ? "" : answerOf(result, shows);
  }

  for (const table of TABLES) {
    const failure = await answer(table);
    if (failure !== "") throw new Error(`PySpark did not make a table: ${failure}`);
  }
  const stop = () => {
    python.stdin.end();
    return once(python, "exit");
  };
  return { answer, stop };
}
