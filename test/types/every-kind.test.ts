/** Takes each kind of type through what the type checker cannot follow: readers, and the way back from every export. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { typeFrom, typeMessage } from "../../src/backends/connect/data-types.js";
import { Session } from "../../src/index.js";
import { KINDS } from "../../src/types/kinds.js";
import { parseDataType } from "../../src/types/text/parse-type.js";
import { reviveType, typeSql } from "../../src/types/type-traits.js";
import { checkExpression, checkQuery, fails, textOf } from "../support/sql.js";

interface Sample {
  type: string;
  /** Two values in ascending order, as SQL. */
  values: [string, string];
  /** How the shell prints them. */
  texts: [string, string];
  /** Spark's `hash` of the first. */
  hash?: number;
  refusedBy?: string[];
}

const fromText = (type: string, low: string, high: string, hash: number): Sample => ({
  type,
  values: [`CAST('${low}' AS ${type})`, `CAST('${high}' AS ${type})`],
  texts: [low, high],
  hash,
});

const SAMPLES: Record<string, Sample> = {
  null: { type: "VOID", values: ["NULL", "NULL"], texts: ["NULL", "NULL"], hash: 42 },
  boolean: fromText("BOOLEAN", "false", "true", 933211791),
  byte: fromText("TINYINT", "-128", "127", 1110053733),
  short: fromText("SMALLINT", "-32768", "32767", -1871935946),
  int: fromText("INT", "-2147483648", "2147483647", 723455942),
  long: fromText("BIGINT", "-9223372036854775808", "9223372036854775807", -853646085),
  float: fromText("FLOAT", "-0.1", "NaN", -1708718965),
  double: fromText("DOUBLE", "-1.0E300", "Infinity", 1411651062),
  decimal: fromText("DECIMAL(30,4)", "-12345678901234567890.1234", "0.5000", 1547522907),
  string: fromText("STRING", "ﬁn", "🎁", 114492816),
  binary: { ...fromText("BINARY", "ab", "b", -97053317), refusedBy: ["csv"] },
  date: fromText("DATE", "1969-12-31", "2024-02-29", -1604776387),
  timestamp: fromText("TIMESTAMP", "1969-12-31 23:59:59.999999", "2024-02-29 12:00:00", -939490007),
  timestamp_ntz: fromText("TIMESTAMP_NTZ", "1969-12-31 23:59:59.999999", "2024-02-29 12:00:00", -939490007),
  year_month_interval: fromText("INTERVAL YEAR TO MONTH", "-1-2", "0-11", -2055178249),
  day_time_interval: {
    type: "INTERVAL DAY TO SECOND",
    values: ["INTERVAL '-1 02:03:04' DAY TO SECOND", "INTERVAL '0 00:00:00.5' DAY TO SECOND"],
    texts: ["-1 02:03:04.000000000", "0 00:00:00.500000000"],
    hash: -809419430,
  },
  calendar_interval: {
    type: "INTERVAL",
    values: ["make_interval(0, 1, 0, 2)", "make_interval(3)"],
    texts: ["1 months 2 days", "3 years"],
    hash: -1163567426,
    refusedBy: ["parquet"],
  },
  array: {
    type: "ARRAY<INT>",
    values: ["array(1, NULL)", "array(1, 0)"],
    texts: ["[1,null]", "[1,0]"],
    hash: -559580957,
    refusedBy: ["csv"],
  },
  map: {
    type: "MAP<STRING, INT>",
    values: ["map('a', 1)", "map('b', 2)"],
    texts: ['{"a":1}', '{"b":2}'],
    refusedBy: ["csv"],
  },
  struct: {
    type: "STRUCT<a: INT>",
    values: ["named_struct('a', 1)", "named_struct('a', 2)"],
    texts: ['{"a":1}', '{"a":2}'],
    hash: -559580957,
    refusedBy: ["csv"],
  },
};

const config = { "spark.sql.session.timeZone": "UTC" };
const session = new Session({ config });
const folder = mkdtempSync(join(tmpdir(), "every-kind-"));

afterAll(async () => {
  await session.close();
  rmSync(folder, { recursive: true });
});

test("every kind has a sample", () => {
  expect(Object.keys(SAMPLES)).toEqual(Object.keys(KINDS));
});

describe.each(Object.entries(SAMPLES))("%s", (kind, { type, values, texts, hash, refusedBy = [] }) => {
  const [low, high] = values;
  const rows = `VALUES (1, ${high}), (2, NULL), (3, ${low}), (4, ${high}) AS t(id, v)`;
  const printed = `1\t${texts[1]}\n2\tNULL\n3\t${texts[0]}\n4\t${texts[1]}`;
  const table = () => session.sql(`SELECT * FROM ${rows}`);

  async function expectSameTable(copy) {
    expect(typeSql(copy.schema.fields[1].dataType)).toBe(type);
    expect(await textOf(copy)).toBe(printed);
  }

  test("its type survives SQL text, a thread and Spark Connect", () => {
    const parsed = parseDataType(type);
    expect([parsed.kind, typeSql(parsed)]).toEqual([kind, type]);
    expect(reviveType(structuredClone(parsed))).toStrictEqual(parsed);
    expect(typeFrom(typeMessage(parsed) as never)).toStrictEqual(parsed);
  });

  test("is hashed as Spark does", async () => {
    await checkExpression("hash($1)", [low], hash?.toString() ?? fails("DATATYPE_MISMATCH"), { config });
  });

  test("is grouped", async () => {
    const groups = kind === "null" ? "1\t4" : "1\t2\n2\t1\n3\t1";
    await checkQuery(`SELECT min(id), count(*) FROM ${rows} GROUP BY v ORDER BY 1`, groups);
  });

  test("is sorted, if it can be", async () => {
    const order = kind === "null" ? "1\n2\n3\n4" : "2\n3\n1\n4";
    await checkQuery(
      `SELECT id FROM ${rows} ORDER BY v, id`,
      KINDS[kind].isOrderable ? order : fails("DATATYPE_MISMATCH"),
    );
  });

  test("comes back from JavaScript values", async () => {
    const frame = await table();
    await expectSameTable(session.createDataFrame(await frame.collect({ values: "exact" }), frame.schema));
  });

  test.each(["parquet", "arrow", "json", "csv"])("comes back from %s, or is refused", async (format) => {
    const frame = await table();
    const path = join(folder, `${kind}.${format}`);
    const writing = frame.write[format](path);
    if (refusedBy.includes(format)) {
      await expect(writing).rejects.toMatchObject({ errorClass: "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE" });
      return;
    }
    await writing;
    const isText = format === "json" || format === "csv";
    await expectSameTable(await session.read[format](path, isText ? { schema: frame.schema } : {}));
  });
});
