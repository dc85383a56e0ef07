import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { days, micros, readText } from "./support.js";

const json = (content, options = {}, request = {}) => readText("json", content, options, request);

describe("reads the same table from", () => {
  const records = [
    '{"id":9007199254740993,"name":"Zoë","at":{"x":[1,2.5]}}',
    '{"name":"a\\"\\u00e9","id":-1}',
    "{}",
  ];
  const clean = `${records.join("\n")}\n`;
  test.each(
    Object.entries({
      "JSON Lines": clean,
      "CRLF and blank lines": clean.replaceAll("\n", "\r\n\r\n"),
      "a byte-order mark": `\ufeff${clean}`,
      "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
      "Windows-1252": Buffer.from(clean, "latin1"),
      gzip: gzipSync(clean),
      "an array": `[${records.join(",")}]`,
      "an indented array": ` [\n${records.join(" ,\n").replace(/[{:]/g, "$&\n  ")}\n]\n`,
      "indented objects": clean.replace(/[{:]/g, "$&\n  "),
      "escaped keys": clean.replace('"id"', '"\\u0069d"'),
    }),
  )("%s", async (_, content) => {
    expect(await json(content)).toEqual({
      schema: "at:struct<x:array<double>>,id:bigint,name:string",
      rows: [
        [[[1, 2.5]], 9007199254740993n, "Zoë"],
        [null, -1n, 'a"é'],
        [null, null, null],
      ],
    });
  });
});

test.each([
  [["1", "1e2", "NaN"], "double", [1, 100, NaN]],
  [["1", "18446744073709551616"], "decimal(20,0)", [1n, 2n ** 64n]],
  [["1", '"x"', "true", '{"b": 1.0}'], "string", ["1", "x", "true", '{"b": 1.0}']],
  [["null"], "string", [null]],
  [["[]", "[null]"], "array<string>", [[], [null]]],
  [
    ['{"c":1}', '{"b":[true]}'],
    "struct<b:array<boolean>,c:bigint>",
    [
      [null, 1n],
      [[true], null],
    ],
  ],
  [['"2024-01-02"'], "string", ["2024-01-02"]],
])("infers %j as %s", async (texts, type, values) => {
  const content = texts.map((text) => `{"a":${text}}\n`).join("");
  expect(await json(content)).toEqual({ schema: `a:${type}`, rows: values.map((value) => [value]) });
});

test("converts to a declared schema", async () => {
  const content = '{"d":"2024-01-02","t":60,"m":{"k":"1.5"},"b":"AP8=","f":"-INF","other":[{}]}';
  const schema = "d DATE, t TIMESTAMP, m MAP<STRING, DECIMAL(3,2)>, b BINARY, f FLOAT, absent INT";
  expect((await json(content, { schema })).rows).toEqual([
    [
      days("2024-01-02"),
      micros("1970-01-01T00:01Z"),
      { keys: ["k"], values: [150n] },
      Uint8Array.of(0, 255),
      -Infinity,
      null,
    ],
  ]);
  expect((await json(" [ ] ", { schema })).rows).toEqual([]);
});

test("a key far down joins the schema, or is an error if the sample missed it", async () => {
  const content = `${`{"a":"${"x".repeat(200)}"}\n`.repeat(25_000)}{"a":"y","late":1}\n`;
  expect((await json(content, {}, { columns: [1] })).rows.at(-1)).toEqual([1n]);
  await expect(json(content, { samplingRatio: 0.01 })).rejects.toThrow(
    /line 25001, column 10: The key `late`/,
  );
});

describe("a malformed record", () => {
  test.each([
    ['{"a":1}\n{"a":01}\n', /line 2, column 7: This is not valid JSON/],
    ['{"a":1}\n{"a":[1,]}\n', /line 2, column 9/],
    ['{"a":1}\n{"a":"x', /line 2, column 8: .*end of the file/],
    ['{"a":1}\n42\n', /line 2, column 1: A record must be a JSON object/],
    ['[{"a":1},\n{"a":2}', /line 2, column 8: .*end of the file/],
    ['[{"a":1},', /end of the file/],
    ['[{"a":1}] x', /column 11/],
    [`{"a":${"[".repeat(100_000)}`, /not valid JSON/],
  ])("is an error that says where: %#", async (content, message) => {
    await expect(json(content)).rejects.toThrow(message);
  });

  const content = '{"a":1}\n{"a":\n{"a":3}\n';

  test("is kept as text under PERMISSIVE", async () => {
    expect(await json(content, { mode: "PERMISSIVE" })).toEqual({
      schema: "_corrupt_record:string,a:bigint",
      rows: [
        [null, 1n],
        ['{"a":', null],
        [null, 3n],
      ],
    });
  });

  test("is dropped under DROPMALFORMED", async () => {
    expect((await json(`${content}{"a":1.5}`, { mode: "DROPMALFORMED", schema: "a INT" })).rows).toEqual([
      [1],
      [3],
    ]);
  });
});
