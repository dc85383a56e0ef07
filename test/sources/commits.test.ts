import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { Session } from "../../src/index.js";
import { folderWith, read, write } from "./support.js";

const SCHEMA = "n INT, p INT";
const APPEND = { mode: "append" };
const DYNAMIC = { mode: "overwrite", partitionBy: "p", partitionOverwriteMode: "dynamic" };

const programFolder = fs.mkdtempSync(join(tmpdir(), "tungstite-"));
const program = join(programFolder, "writer.mjs");
beforeAll(async () => {
  const entryPoints = { writer: fileURLToPath(new URL("writer-process.ts", import.meta.url)) };
  const output = { outdir: programFolder, outExtension: { ".js": ".mjs" }, splitting: true };
  await build({ entryPoints, bundle: true, format: "esm", platform: "node", ...output });
});
afterAll(() => fs.rmSync(programFolder, { recursive: true }));

function start(job) {
  const child = spawn(process.execPath, [program, JSON.stringify(job)]);
  onTestFinished(() => void child.kill("SIGKILL"));
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  const outcome = once(child, "close").then(([code, signal]) => signal ?? (code === 0 ? "done" : errors));
  return { child, outcome };
}

/** A number's last digit is its partition. */
const rowsOf = (numbers) => numbers.map((n) => [n, n % 10]);
const put = (path, numbers, options = {}) => write("json", path, SCHEMA, rowsOf(numbers), options);
const upTo = (count) => [...Array(count).keys()];

async function numbersAt(path) {
  const { rows } = await read("json", path, { schema: SCHEMA });
  return rows.map(([n]) => n).sort((left, right) => left - right);
}

describe("concurrent writers", () => {
  test.each([
    ["out.json", [], {}],
    ["out.json", [0], {}],
    ["out", [], {}],
    ["a/b/out", [], { partitionBy: "p" }],
  ])("in one process all add to %s, which holds %j", async (name, old, options) => {
    const path = join(folderWith(), name);
    if (old.length > 0) await put(path, old);
    await Promise.all(
      upTo(12)
        .slice(old.length)
        .map((n) => put(path, [n], { ...APPEND, ...options })),
    );
    expect(await numbersAt(path)).toEqual(upTo(12));
    expect(fs.readdirSync(dirname(path))).toHaveLength(1);
  });

  test("in several processes all add to a path that does not exist yet", async () => {
    const path = join(folderWith(), "out.json");
    const writers = upTo(3).map((writer) => {
      const writes = upTo(10).map((n) => rowsOf([10 * writer + n]));
      return start({ path, writes, options: APPEND, holdAt: 0 });
    });
    await Promise.all(writers.map(({ child }) => once(child.stdout, "data")));
    for (const { child } of writers) child.stdin.end();
    expect(await Promise.all(writers.map(({ outcome }) => outcome))).toEqual(["done", "done", "done"]);
    expect(await numbersAt(path)).toEqual(upTo(30));
  });

  test("of those that must not find the path, one wins", async () => {
    const path = join(folderWith(), "out.json");
    const outcomes = await Promise.all(
      upTo(4).map((n) =>
        put(path, [n]).then(
          () => n,
          (error) => error.errorClass,
        ),
      ),
    );
    expect(outcomes.filter((outcome) => outcome !== "PATH_ALREADY_EXISTS")).toEqual(await numbersAt(path));
  });

  test("an overwrite does not delete rows that came after it read its target", async () => {
    const path = join(folderWith(), "out");
    await put(path, [11, 12], { partitionBy: "p" });
    const session = new Session({ threads: 1 });
    const aged = (await session.read.json(path, { schema: SCHEMA })).selectExpr("n + 10 AS n", "p");
    await put(path, [52], { ...APPEND, partitionBy: "p" });
    const conflict = { errorClass: "CONCURRENT_WRITE" };
    await expect(aged.write.json(path, { mode: "overwrite" })).rejects.toMatchObject(conflict);
    await expect(aged.write.json(path, DYNAMIC)).rejects.toMatchObject(conflict);
    await aged.where("p = 1").write.json(path, DYNAMIC);
    expect(await numbersAt(path)).toEqual([12, 21, 52]);
  });
});

describe("a killed writer", () => {
  const old = [11, 12, 13];
  const fresh = [22, 23, 24];

  test.each([
    ["a dynamic overwrite", "out", DYNAMIC, [11, ...fresh], 8],
    ["an overwrite of a folder", "out", { mode: "overwrite" }, fresh, 5],
    ["an overwrite of a file", "out.json", { mode: "overwrite" }, fresh, 3],
    ["an append to a file", "out.json", APPEND, [...old, ...fresh], 5],
    ["an append to partitions", "out", { ...APPEND, partitionBy: "p" }, [...old, ...fresh], 6],
  ])("leaves all or nothing at each step of %s", async (_, name, options, complete, steps) => {
    const { partitionBy } = options;
    for (const killAt of upTo(steps + 1)) {
      const path = join(folderWith(), name);
      await put(path, old, { partitionBy });
      const { outcome } = start({ path, writes: [rowsOf(fresh)], options, killAt });
      expect(await outcome).toBe(killAt < steps ? "SIGKILL" : "done");
      // The last rename only gives the lock back.
      const expected = killAt < steps - 1 ? old : complete;
      const copy = folderWith();
      fs.cpSync(dirname(path), copy, { recursive: true });
      expect(await numbersAt(join(copy, name))).toEqual(expected);

      await put(path, [91], { ...APPEND, partitionBy });
      expect(await numbersAt(path)).toEqual([...expected, 91]);
    }
  });

  async function halfOverwritten(stop) {
    const path = join(folderWith(), "out");
    await put(path, old, { partitionBy: "p" });
    const writer = start({ path, writes: [rowsOf(fresh)], options: DYNAMIC, [stop]: 5 });
    await (stop === "killAt" ? writer.outcome : once(writer.child.stdout, "data"));
    const lock = join(dirname(path), ".out.tungstite-lock");
    return { path, writer, workspace: join(lock, fs.readdirSync(lock)[0]) };
  }

  test("is undone although those who undo it are killed too", async () => {
    const { path } = await halfOverwritten("killAt");
    for (let reader = 0; reader < 3; reader++) {
      expect(await start({ path, killAt: 2 }).outcome).toBe("SIGKILL");
    }
    expect(await numbersAt(path)).toEqual(old);
  });

  test("is undone by a reader of a folder above, a folder below or a glob", async () => {
    const { path } = await halfOverwritten("killAt");
    for (const [name, expected] of Object.entries({ ".": old, "out/p=3": [13], "o*/*/*.json": old })) {
      const copy = folderWith();
      fs.cpSync(dirname(path), copy, { recursive: true });
      expect(await numbersAt(join(copy, name))).toEqual(expected);
    }
  });

  test("is not guessed at if its journal is of a later version, nor followed out of its folder", async () => {
    const { path, workspace } = await halfOverwritten("killAt");
    const journal = join(workspace, "journal.json");
    fs.writeFileSync(journal, JSON.stringify({ version: 2 }));
    await expect(numbersAt(path)).rejects.toThrow(/version 2, which needs a newer Tungstite/);

    const elsewhere = folderWith();
    fs.symlinkSync(elsewhere, join(path, ".link"));
    const moves = [{ kind: "displace", staged: "new", place: "out/.link/planted" }];
    fs.writeFileSync(journal, JSON.stringify({ version: 1, moves }));
    await expect(numbersAt(path)).rejects.toThrow(/unfinished write/);
    expect(fs.readdirSync(elsewhere)).toEqual([]);
  });

  test("is waited for if it is alive after all", async () => {
    const { path, writer } = await halfOverwritten("holdAt");
    const reading = numbersAt(path);
    setTimeout(() => writer.child.stdin.end(), 50);
    expect([await reading, await writer.outcome]).toEqual([[11, ...fresh], "done"]);
  });

  test("fails, and changes nothing more, if it was taken for dead", async () => {
    const { path, writer, workspace } = await halfOverwritten("holdAt");
    fs.utimesSync(workspace, 0, 0);
    await put(path, [93], { ...APPEND, partitionBy: "p" });
    writer.child.stdin.end();
    expect(await writer.outcome).toMatch(/TASK_WRITE_FAILED/);
    expect(await numbersAt(path)).toEqual([...old, 93]);
  });
});

test("a commit that fails half way is undone", async () => {
  const folder = folderWith({ "out/p=1/a.json": '{"n":11}', "out/p=2": "" });
  const path = join(folder, "out");
  await expect(put(path, [21, 22], { ...APPEND, partitionBy: "p" })).rejects.toThrow(/TASK_WRITE_FAILED/);
  expect(fs.readdirSync(folder, { recursive: true }).sort()).toEqual([
    "out",
    "out/p=1",
    "out/p=1/a.json",
    "out/p=2",
  ]);
});
