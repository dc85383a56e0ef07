import { appendFileSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { batchOfRows } from "../../runtime/columns/vector.js";
import { FILE_FORMATS, openSource, writeBatches } from "../../src/sources/files/index.js";
import { parseSchema } from "../../src/types/text/parse-type.js";
import { context, days, folderWith, read, scan, tasks, write } from "./support.js";

describe("reading", () => {
  const files = {
    "year=2023/city=S%C3%A3o%2FPaulo/a.csv": "n\n1\n",
    "year=2024/city=Oslo/b.csv": "n\n2\n",
    "year=2024/city=__HIVE_DEFAULT_PARTITION__/c.csv": "n\n3\n",
    "year=2024/city=Oslo/.b.csv.crc": "junk",
    "_temporary/d.csv": "junk",
    _SUCCESS: "",
  };

  test("folder names become columns", async () => {
    expect(await read("csv", folderWith(files))).toEqual({
      schema: "n:int,year:int,city:string",
      rows: [
        [1, 2023, "São/Paulo"],
        [2, 2024, "Oslo"],
        [3, 2024, null],
      ],
    });
  });

  test.each([
    ["year=2024", "n:int,city:string", [2, 3]],
    ["*/*/[ac].csv", "n:int,year:int,city:string", [1, 3]],
    ["**/{a,b}.cs?", "n:int,year:int,city:string", [1, 2]],
  ])("the path %s", async (path, schema, numbers) => {
    const result = await read("csv", join(folderWith(files), path));
    expect([result.schema, result.rows.map(([n]) => n)]).toEqual([schema, numbers]);
  });

  test("a partition that a bound rules out is not opened", async () => {
    const folder = folderWith(files);
    const source = await openSource("csv", folder, {}, context);
    appendFileSync(join(folder, Object.keys(files)[0]), "4\n");
    const progress = [];
    const bounds = [{ column: 1, operator: ">", values: [2023] }];
    expect(await scan(source, { bounds, onProgress: (share) => progress.push(share) })).toHaveLength(2);
    expect(progress).toEqual([0.5, 1, 1]);
    await expect(scan(source)).rejects.toThrow(/has changed since it was opened/);
  });

  test.each([
    [{ "data.csv": "n\n1\n" }, "dta.csv", /PATH_NOT_FOUND.*Did you mean `data.csv`/],
    [{ "data.csv": "n\n1\n" }, "*.tsv", /PATH_NOT_FOUND/],
    [{ _SUCCESS: "" }, "", /UNABLE_TO_INFER_SCHEMA/],
    [{ "a=1/x.csv": "n\n1\n", "b=1/x.csv": "n\n1\n" }, "", /CONFLICTING_PARTITION_COLUMN_NAMES/],
  ])("refuses %j at %j", async (content, path, message) => {
    await expect(read("csv", join(folderWith(content), path))).rejects.toThrow(message);
  });
});

describe.each(FILE_FORMATS)("writing %s", (format) => {
  const numbers = async (path) => (await read(format, path, { schema: "n INT" })).rows.flat();

  test.each(["out", `out.${format}`])("follows the save modes at %s", async (name) => {
    const folder = folderWith();
    const path = join(folder, name);
    await write(format, path, "n INT", [[1]]);
    expect(statSync(path).isFile()).toBe(name !== "out");
    await expect(write(format, path, "n INT", [[2]])).rejects.toThrow(/PATH_ALREADY_EXISTS/);
    await write(format, path, "n INT", [[3]], { mode: "ignore" });
    await write(format, path, "n INT", [[4]], { mode: "append" });
    await write(format, path, "n INT", [[5]], { mode: "Append" });
    expect(await numbers(path)).toEqual([1, 4, 5]);
    await write(format, path, "n INT", [], { mode: "overwrite" });
    expect(await numbers(path)).toEqual([]);
    expect(readdirSync(folder)).toEqual([name]);
  });

  test("partitions", async () => {
    const path = join(folderWith(), "out");
    const schema = "key STRING, n INT, day DATE";
    const day = days("2024-02-29");
    const partitionBy = ["day", "KEY"];
    await write(
      format,
      path,
      schema,
      [
        ["../a=b%", 1, day],
        [null, 2, day],
        ["x", 3, day],
      ],
      { partitionBy },
    );
    await write(format, path, schema, [["x", 4, day]], {
      partitionBy,
      mode: "overwrite",
      partitionOverwriteMode: "dynamic",
    });
    expect((await read(format, path, { schema: "n INT" })).rows).toEqual([
      [1, day, "../a=b%"],
      [2, day, null],
      [4, day, "x"],
    ]);
  });

  test.each(["out", `out.${format}`])(
    "can overwrite its own input, and fails without harm, at %s",
    async (name) => {
      const folder = folderWith();
      const path = join(folder, name);
      const schema = parseSchema("n INT");
      await write(format, path, schema, [[1], [2]]);
      const source = await openSource(format, path, { schema }, context);
      await writeBatches(
        format,
        path,
        schema,
        source.lastSeen.scan({ columns: [0], bounds: [], tasks }),
        { mode: "overwrite" },
        context,
      );

      async function* failing() {
        yield batchOfRows(["int"], [[9]]);
        throw new Error("the query failed");
      }
      await expect(
        writeBatches(format, path, schema, failing(), { mode: "overwrite" }, context),
      ).rejects.toThrow("the query failed");
      expect(await numbers(path)).toEqual([1, 2]);
      expect(readdirSync(folder)).toEqual([name]);
    },
  );
});

test.each([
  ["csv", "a ARRAY<INT>", {}, "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE"],
  ["parquet", "a INTERVAL", {}, "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE"],
  ["json", "a INT, A INT", {}, "COLUMN_ALREADY_EXISTS"],
  ["json", "a INT", { partitionBy: "a" }, "ALL_PARTITION_COLUMNS_NOT_ALLOWED"],
  ["json", "a INT", { partitionBy: "b" }, "PARTITION_COLUMN_NOT_FOUND_IN_SCHEMA"],
])("writing %s of %s with %j is refused", async (format, schema, options, errorClass) => {
  await expect(write(format, join(folderWith(), "out"), schema, [], options)).rejects.toMatchObject({
    errorClass,
  });
});

test.each([
  [{}, 's,n\n=1+1,-1\n"a ""b"", c",\n"",0\n'],
  [{ escapeFormulas: true, header: false }, `'=1+1,-1\n"a ""b"", c",\n"",0\n`],
  [
    { sep: ";", escape: "\\", nullValue: "NA", lineSep: "\r\n" },
    's;n\r\n=1+1;-1\r\n"a \\"b\\", c";NA\r\n"";0\r\n',
  ],
])("CSV text with %j", async (options, text) => {
  const path = join(folderWith(), "out.csv");
  await write(
    "csv",
    path,
    "s STRING, n INT",
    [
      ["=1+1", -1],
      ['a "b", c', null],
      ["", 0],
    ],
    options,
  );
  expect(readFileSync(path, "utf8")).toBe(text);
});
