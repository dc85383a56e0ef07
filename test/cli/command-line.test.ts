import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writable } from "node:stream";
import { afterAll, describe, expect, test } from "vitest";
import { runCommandLine } from "../../src/cli/run.js";
import { fakeTerminal } from "./terminal.js";

const folder = mkdtempSync(join(tmpdir(), "tungstite-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function run(argv, input = "") {
  const terminal = fakeTerminal();
  terminal.stdin.end(input);
  const status = await runCommandLine(argv, terminal);
  return { status, out: terminal.stdout.text, error: terminal.stderr.text };
}

describe("formats", () => {
  const query = `SELECT * FROM VALUES (1, 'a,"b"'), (-2, ''), (NULL, '=x') AS t(n, s)`;
  test.each([
    [
      "table",
      '+----+-----+\n|   n|    s|\n+----+-----+\n|   1|a,"b"|\n|  -2|     |\n|NULL|   =x|\n+----+-----+\n',
    ],
    ["csv", 'n,s\n1,"a,""b"""\n-2,""\n,=x\n'],
    ["tsv", 'n\ts\n1\t"a,""b"""\n-2\t""\n\t=x\n'],
    ["jsonl", '{"n":1,"s":"a,\\"b\\""}\n{"n":-2,"s":""}\n{"n":null,"s":"=x"}\n'],
  ])("%s", async (format, out) => {
    expect(await run(["-e", query, "--format", format])).toEqual({ status: 0, out, error: "" });
  });

  test.each([0, 1, 70_000])("json of %d rows is one array", async (count) => {
    const { out } = await run(["-e", `SET a=1; SELECT id FROM range(${count})`, "--format", "json"]);
    expect(JSON.parse(out)).toHaveLength(count);
  });

  test("--escape-formulas marks strings, not numbers", async () => {
    expect((await run(["-e", query, "--format", "csv", "--escape-formulas"])).out).toContain(`-2,""\n,'=x\n`);
  });

  test("--max-rows", async () => {
    const { out } = await run(["-e", "SELECT id FROM range(1000000000000)", "--max-rows", "2"]);
    expect(out).toBe("+---+\n| id|\n+---+\n|  0|\n|  1|\n+---+\nonly showing top 2 rows\n");
  });

  test("--explain and --codegen come before the rows", async () => {
    const { out } = await run([
      "-e",
      "SELECT ~id AS mask FROM range(1)",
      "--explain",
      "--codegen",
      "--format",
      "csv",
    ]);
    expect(out).toMatch(/^== Parsed Logical Plan ==.*Found 1 WholeStageCodegen subtrees\..*\nmask\n-1\n$/s);
  });
});

describe("input", () => {
  const sum = ["-e", "SELECT sum(n) s FROM t", "--format", "csv"];

  test("statements run in order, from -e, -f and standard input", async () => {
    const script = file("script.sql", "\ufeff-- a comment; here\nCREATE TEMP VIEW v AS SELECT ';' s;;\n");
    expect((await run(["-f", script, "-e", "TABLE v", "-f", "-", "--format", "csv"], "SELECT 2 n")).out).toBe(
      "s\n;\nn\n2\n",
    );
    expect((await run(["--format", "csv"], "SELECT 1 n; /* done */")).out).toBe("n\n1\n");
  });

  test("tables from a file, a folder and standard input", async () => {
    mkdirSync(join(folder, "parts"));
    file("parts/_SUCCESS", "");
    file("parts/part-0", '{"n": 1}\n{"n": 2}\n');
    for (const [argument, input] of [
      [file("t.csv", "n\n1\n2\n")],
      [`t=${join(folder, "parts")}`],
      [`t=json:${file("misnamed.csv", '[{"n": 3}]')}`],
      ["t=-", "n,m\n3,4\n"],
      ["t=-", '{"n": 3}'],
    ]) {
      expect(await run(["-t", argument, ...sum], input), argument).toEqual({
        status: 0,
        out: "s\n3\n",
        error: "",
      });
    }
  });

  test("reader options, settings and paths in SQL", async () => {
    const path = file("bare.csv", "1\n2\n");
    expect((await run(["-t", `t=${path}`, "-o", "t.header=false", "-o", "t.schema=n INT", ...sum])).out).toBe(
      "s\n3\n",
    );
    const query = `SELECT DISTINCT 1 / 0 AS q FROM csv.\`${path}\``;
    expect(
      (await run(["--conf", "spark.sql.ansi.enabled=false", "-e", query, "--format", "jsonl"])).out,
    ).toBe('{"q":null}\n');
  });
});

describe("failure", () => {
  test("a failed statement ends the script, and is placed in it", async () => {
    const { status, out, error } = await run(["--format", "csv"], "SELECT 1 n;\nSELECT\n  nope;\nSELECT 2");
    expect([status, out]).toEqual([1, "n\n1\n"]);
    expect(error).toMatch(/^Error: \[UNRESOLVED_COLUMN.*\nline 3, column 3:\n.*nope;\n +\^{4}\n$/);
  });

  test.each([
    [["--help"], 0],
    [["-t", "t=missing.csv", "-e", "SELECT 1"], 1],
    [["--nonsense"], 2],
    [["stray"], 2],
    [["--format", "xml"], 2],
    [["--conf", "novalue"], 2],
    [["--threads", "0"], 2],
    [["-f", "missing.sql"], 2],
    [["-t", "t="], 2],
    [["-t", "t=-"], 2],
    [["-o", "u.sep=;", "-e", "SELECT 1"], 2],
  ])("%j exits with %d", async (argv, expected) => {
    const { status, out, error } = await run(argv);
    expect(status).toBe(expected);
    expect(expected === 0 ? error : out).toBe("");
    expect(error).not.toMatch(/\n\s+at /);
  });

  test.each(["sc://spark/;token=s3cret", "--remot=sc://spark/;token=s3cret;a=b"])(
    "the wrong call %s does not show the token",
    async (argument) => {
      const { error } = await run([argument]);
      expect(error).toContain(";token=<token>");
      expect(error).not.toContain("s3cret");
    },
  );

  test("a closed pipe ends the query quietly", async () => {
    const terminal = fakeTerminal();
    const closed = Object.assign(new Error("write EPIPE"), { code: "EPIPE" });
    terminal.stdout = new Writable({ write: (_chunk, _encoding, done) => done(closed) });
    const status = await runCommandLine(
      ["-e", "SELECT id FROM range(1000000000000)", "--format", "csv"],
      terminal,
    );
    expect([status, terminal.stderr.text]).toEqual([0, ""]);
  });
});
