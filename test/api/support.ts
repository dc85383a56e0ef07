import { afterAll, describe, expect } from "vitest";
import { Session } from "../../src/index.js";
import { EXECUTIONS, textOf } from "../support/sql.js";

export function openSession(options = {}) {
  const spark = new Session(options);
  afterAll(() => spark.close());
  return spark;
}

const remote = process.env.SPARK_REMOTE && (await Session.connect(process.env.SPARK_REMOTE));

/** Declares the same tests for an interpreting session and a compiling one; or, in `test:spark`, a remote one. */
export function inEachExecution(declare: (spark: Session) => void) {
  if (!remote) return describe.each(EXECUTIONS)("%s", (execution) => declare(openSession({ execution })));
  afterAll(() => remote.close());
  describe("remote", () => declare(remote));
}

/** Rows with spaces between the values, in the query's order. */
export async function linesOf(frame) {
  const text = await textOf(frame);
  return text === "" ? [] : text.replaceAll("\t", " ").split("\n");
}

/** Holds a DataFrame to rows in any order. */
export async function expectRows(frame, expected: string[]) {
  expect((await linesOf(frame)).sort()).toEqual(expected.toSorted());
}

/** Holds a call to an error of this class or a subclass, whether it throws or rejects. */
export async function expectFailure(call: () => unknown, errorClass: string, message = "") {
  const error = await (async () => call())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(`${error?.errorClass ?? error}.`).toMatch(new RegExp(`^${errorClass}\\.`));
  expect(error.message).toContain(message);
}
