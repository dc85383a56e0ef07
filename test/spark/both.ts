/** Runs one program embedded and on the server. */
import { afterAll, expect } from "vitest";
import { Session } from "../../src/index.js";

export const embedded = new Session();
export const remote = await Session.connect(process.env.SPARK_REMOTE);
afterAll(() => Promise.all([embedded.close(), remote.close()]));

/** A DataFrame as its columns and rows, and anything else as it is. */
async function contentOf(result, isOrdered: boolean) {
  if (result?.collect === undefined) return result;
  const rows = (await result.collect({ rows: "arrays", values: "text" })).map((row) => JSON.stringify(row));
  return { columns: result.dtypes, rows: isOrdered ? rows : rows.sort() };
}

export async function expectSame(program: (spark: Session) => unknown, { isOrdered = false } = {}) {
  const expected = await contentOf(await program(embedded), isOrdered);
  expect(await contentOf(await program(remote), isOrdered)).toEqual(expected);
}
