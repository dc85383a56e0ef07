import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { days, folderWith, micros, read, readText } from "./support.js";

const csv = (content, options = {}, request = {}) => readText("csv", content, options, request);
const lines = (...rows) => `${rows.join("\n")}\n`;

describe("reads the same table from", () => {
  const clean = lines(
    "id,name,price,day,sold",
    "1,Zoë €,1234.5,2024-01-25,true",
    '2000,"a, ""b""",-2.25,2024-02-03,false',
    "3,,,,",
  );
  const expected = {
    schema: "id:int,name:string,price:double,day:date,sold:boolean",
    rows: [
      [1, "Zoë €", 1234.5, days("2024-01-25"), true],
      [2000, 'a, "b"', -2.25, days("2024-02-03"), false],
      [3, null, null, null, null],
    ],
  };
  const withDates = (first, second) => clean.replace("2024-01-25", first).replace("2024-02-03", second);
  const withSeparator = (separator) => clean.replace(/,(?! )/g, separator);

  test.each(
    Object.entries({
      "a clean file": clean,
      "a byte-order mark": `\ufeff${clean}`,
      "UTF-16LE": Buffer.from(`\ufeff${clean}`, "utf16le"),
      "UTF-16BE without a mark": Buffer.from(clean, "utf16le").swap16(),
      "Windows-1252": Buffer.from(clean.replace("€", "\x80"), "latin1"),
      gzip: gzipSync(clean),
      "gzip in two members": Buffer.concat([gzipSync(clean.slice(0, 9)), gzipSync(clean.slice(9))]),
      CRLF: clean.replaceAll("\n", "\r\n"),
      CR: clean.replaceAll("\n", "\r"),
      "no last line break": clean.trimEnd(),
      tabs: withSeparator("\t"),
      bars: withSeparator("|"),
      "spaces after the separators": withSeparator(", "),
      "semicolons and decimal commas": withSeparator(";")
        .replace("1234.5", "1.234,5")
        .replace("2.25", "2,25"),
      "a declared separator": `sep=:\n${withSeparator(":")}`,
      "a title": `Sales report\n${clean}`,
      "a padded title": `Sales report,,,,\n,,,,\n${clean}`,
      "notes above the header": `Exported,2024-03-01\nBy,someone\n\n${clean}`,
      "empty rows": clean.replaceAll("\n", "\n\n  \n,,,,\n"),
      "spaces in the header": clean.replace("id,name,", " id , name,"),
      "a separator after each row": clean.replaceAll("\n", ",\n"),
      "backslash escapes": clean.replace('""b""', '\\"b\\"'),
      "quotes around everything": clean.replace(/"a.*b"""|(?<=^|,)[^,\n]*(?=[,\n])/gm, (cell) =>
        cell.startsWith('"') ? cell : `"${cell}"`,
      ),
      "thousands and brackets": clean
        .replace("1234.5", '"1,234.50"')
        .replace("2000", '"2,000"')
        .replace("-2.25", "(2.25)"),
      "an exponent and a minus sign": clean.replace("1234.5", "1.2345E+03").replace("-2.25", "\u22122.25"),
      "full-width digits": clean.replace("2000", "２０００"),
      "other booleans": clean.replace("true", "Yes").replace("false", "NO"),
      "days first": withDates("25/01/2024", "3/2/2024"),
      "months first": withDates("1/25/2024", "02/03/2024"),
      "dates with points": withDates("25.01.2024", "03.02.2024"),
      "month names": withDates("25-Jan-2024", '"February 3, 2024"'),
    }),
  )("%s", async (_, content) => {
    expect(await csv(content)).toEqual(expected);
  });
});

describe("infers", () => {
  test.each([
    [["007", "12"], "string", ["007", "12"]],
    [["+4915112345678"], "string", ["+4915112345678"]],
    [["555 123 456", "555 987 654"], "string", ["555 123 456", "555 987 654"]],
    [["NO", "NO"], "string", ["NO", "NO"]],
    [["1", "unknown"], "string", ["1", "unknown"]],
    [["2023-02-29"], "string", ["2023-02-29"]],
    [["1", "2147483648"], "bigint", [1n, 2147483648n]],
    [["-9223372036854775808", "9007199254740993"], "bigint", [-(2n ** 63n), 9007199254740993n]],
    [["1", "123456789012345678901"], "decimal(21,0)", [1n, 123456789012345678901n]],
    [["0.5", "9007199254740993"], "string", ["0.5", "9007199254740993"]],
    [["1", "0.30000000000000004", "NaN", "-inf", "-0.0"], "double", [1, 0.1 + 0.2, NaN, -Infinity, -0]],
    [
      ["2024-01-02", "2024-01-02T03:04:05.678+01:00"],
      "timestamp",
      [micros("2024-01-02"), micros("2024-01-02T02:04:05.678Z")],
    ],
    [["1/25/2024 1:05 PM"], "timestamp", [micros("2024-01-25T13:05Z")]],
  ])("%j as %s", async (cells, type, values) => {
    expect(await csv(lines("a,b", ...cells.map((cell) => `${cell},x`)))).toEqual({
      schema: `a:${type},b:string`,
      rows: values.map((value) => [value, "x"]),
    });
  });

  test.each([
    [lines("1,x", "2,y"), "_c0:int,_c1:string"],
    [lines("a,,A,b", "1,2,3,4"), "a0:int,_c1:int,A2:int,b:int"],
    [lines("country,2023,2024", "Peru,5,6"), "country:string,2023:int,2024:int"],
    [lines("tags", "a;b", "c;d"), "tags:string"],
    [lines("Our offices", "name;city", "North;Oslo"), "name:string,city:string"],
    [lines("a,b"), "a:string,b:string"],
  ])("the columns of %j", async (content, schema) => {
    expect((await csv(content)).schema).toBe(schema);
  });
});

describe("what is ambiguous", () => {
  test.each([
    [
      lines("a,b", "01/02/2024,x"),
      /'01\/02\/2024'.*`a`.*dateFormat/,
      { dateFormat: "dd/MM/yyyy" },
      days("2024-02-01"),
    ],
    [lines("a\tb", "1,234\tx"), /'1,234'.*decimalSeparator/, { decimalSeparator: "," }, 1.234],
    [lines("a;b", "1.234;x"), /'1.234'.*decimalSeparator/, { decimalSeparator: "," }, 1234],
    [
      Buffer.from("a,b\n\xcc\xee\xf1\xea\xe2\xe0,x\n", "latin1"),
      /line 2.*`encoding`/,
      { encoding: "windows-1251" },
      "Москва",
    ],
  ])("names its option: %#", async (content, message, options, value) => {
    await expect(csv(content)).rejects.toThrow(message);
    expect((await csv(content, options)).rows).toEqual([[value, "x"]]);
  });

  test("is settled by another column, or by a row far down", async () => {
    expect((await csv(lines("a,b", "01/02/2024,13/02/2024"))).rows[0][0]).toBe(days("2024-02-01"));
    expect((await csv(lines("a;b", "1.234;0,5"))).rows).toEqual([[1234, 0.5]]);
    const long = `a,b\n${`01/02/2024,${"x".repeat(200)}\n`.repeat(8000)}01/13/2024,x\n`;
    expect((await csv(long, { samplingRatio: 0 })).rows[0][0]).toBe(days("2024-01-02"));
  });
});

describe("a value far down", () => {
  const content = `a,b\n${`1,${"x".repeat(200)}\n`.repeat(15_000)}2.5,x\n`;

  test("widens its column", async () => {
    const { schema, rows } = await csv(content, {}, { columns: [0] });
    expect([schema, rows.at(-1)]).toEqual(["a:double,b:string", [2.5]]);
  });

  test("is an error if the sample missed it", async () => {
    await expect(csv(content, { samplingRatio: 0.01 })).rejects.toThrow(
      /line 15002, column 1: .*'2.5'.*`a`.*BIGINT.*samplingRatio/,
    );
  });
});

describe("options", () => {
  test.each([
    [
      lines("a,b", "1,2"),
      { header: false },
      [
        ["a", "b"],
        ["1", "2"],
      ],
    ],
    [lines("1,2", "3,4"), { HEADER: "true" }, [[3, 4]]],
    [lines("a,b", "1,2"), { inferSchema: false }, [["1", "2"]]],
    [lines("a||b", "x|y||2"), { sep: "||" }, [["x|y", 2]]],
    [
      lines("a,b", "NA,NA", "1,x"),
      { nullValue: "NA" },
      [
        [null, null],
        [1, "x"],
      ],
    ],
    [lines("# it's", "a,b", "#1,2", "3,'x,y'"), { comment: "#", quote: "'" }, [[3, "x,y"]]],
    [lines("a,b", '"x" y,1'), { quote: "" }, [['"x" y', 1]]],
    [lines("x,y", "a,b", "1,2"), { skipRows: 1 }, [[1, 2]]],
    [lines("a,b", " x ,1"), { ignoreLeadingWhiteSpace: true, ignoreTrailingWhiteSpace: true }, [["x", 1]]],
    [
      lines("a,b", "2024-07-01 12:00:00,"),
      { timeZone: "Europe/Paris" },
      [[micros("2024-07-01T10:00Z"), null]],
    ],
    [lines("a,b", "007,1.005"), { schema: "x INT, y DECIMAL(4,2)" }, [[7, 101n]]],
    [lines("a,x"), { schema: "a STRING, b STRING" }, [["a", "x"]]],
    [lines("b,a", "1,2"), { schema: "a INT, b INT" }, [[2, 1]]],
    [lines("b,a", "1,2"), { schema: "a INT, b INT", enforceSchema: true }, [[1, 2]]],
    [
      lines("x,y", ",", '"",z'),
      { schema: "a STRING, b STRING" },
      [
        ["x", "y"],
        [null, null],
        ["", "z"],
      ],
    ],
    [lines("25/01/2024;1,5"), { schema: "a DATE, b DECIMAL(3,1)" }, [[days("2024-01-25"), 15n]]],
  ])("%j with %j", async (content, options, rows) => {
    expect((await csv(content, options)).rows).toEqual(rows);
  });

  test("that are unknown or invalid are refused", async () => {
    await expect(csv("a\n", { haeder: true })).rejects.toThrow(/UNSUPPORTED_FEATURE.*Did you mean `header`/);
    await expect(csv("a\n", { header: "maybe" })).rejects.toThrow(/`header` must be one of true, false/);
  });
});

describe("a malformed record", () => {
  test.each([
    [lines("a,b", "1,2", "3", "4,5"), /line 3, column 2: The record has 1 fields, not 2/],
    [lines("a,b", '"x\r\ny",2', "é,4,5", "6,7"), /line 4, column 5: The record has 3 fields/],
    [lines("a,b", "1,2", '3,"x'), /line 3, column 3: This quote is never closed/],
    [lines("a,b", "1,2", '"3"x,4'), /line 3, column 1: Text follows the quote/],
  ])("is an error that says where: %j", async (content, message) => {
    await expect(csv(content)).rejects.toThrow(message);
  });

  const content = lines("1,a", "x,b", "3", "4,d,e");
  const schema = "n INT, s STRING";

  test("keeps what it can under PERMISSIVE", async () => {
    expect(
      (await csv(content, { schema: `${schema}, _corrupt_record STRING`, mode: "permissive" })).rows,
    ).toEqual([
      [1, "a", null],
      [null, "b", "x,b"],
      [3, null, "3"],
      [4, "d", "4,d,e"],
    ]);
  });

  test("is dropped under DROPMALFORMED, whichever columns are read", async () => {
    expect((await csv(content, { schema, mode: "DROPMALFORMED" }, { columns: [1] })).rows).toEqual([["a"]]);
  });

  test("a truncated gzip file and a file of another format are refused", async () => {
    await expect(
      csv(gzipSync(content.repeat(50)).subarray(0, -10), { schema, mode: "permissive" }),
    ).rejects.toThrow(/cut short/);
    await expect(csv("PK\x03\x04....")).rejects.toThrow(/Excel workbook/);
  });
});

test("ranges that start inside quotes, and a record longer than a range, are read as one stream would be", async () => {
  const note = `${"7,looks like a row\r\n".repeat(500)}"end"`;
  const notes = [...Array(500).fill(note), "x\n".repeat(2_500_000), note];
  const content = `id,note\r\n${notes.map((text, id) => `${id},"${text.replaceAll('"', '""')}"\r\n`).join("")}`;
  const { rows } = await csv(content);
  expect(rows.length).toBe(notes.length);
  expect(rows.every(([id, text], index) => id === index && text === notes[index])).toBe(true);
});

test("the files of a folder are matched by their headers", async () => {
  const folder = folderWith({ "1.csv": "a,b\n1,x\n", "2.csv": "B;A;c\ny;2,5;z\n", "3.csv": "" });
  expect(await read("csv", folder)).toEqual({
    schema: "a:double,b:string,c:string",
    rows: [
      [1, "x", null],
      [2.5, "y", "z"],
    ],
  });
});
