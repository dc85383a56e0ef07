import { expect, test } from "vitest";
import { functions as F, Window } from "../../src/index.js";
import { ANSI_OFF } from "../support/sql.js";
import { expectFailure, expectRows, inEachExecution, linesOf, openSession } from "./support.js";

const { col } = F;
const SCORES = [
  ["red", 10],
  ["red", 10],
  ["red", 30],
  ["red", 40],
  ["red", 50],
  ["blue", 7],
];
const byTeam = Window.partitionBy("team").orderBy("points");

inEachExecution((spark) => {
  const scores = spark.createDataFrame(SCORES, ["team", "points"]);
  scores.createOrReplaceTempView("scores");
  const trips = spark.createDataFrame(
    [
      ["ferry", 1],
      ["tram", 1],
      ["tram", 2],
      [null, 1],
    ],
    ["vehicle", "zone"],
  );
  trips.createOrReplaceTempView("trips");
  const notes = spark.createDataFrame([
    { id: 1, text: "ab|cd", tags: ["x", "y"], json: '{"n":4}', day: "31.01.2024" },
    { id: 2, text: "é", tags: [] },
  ]);
  notes.createOrReplaceTempView("notes");

  async function expectBoth(sql, frame, rows) {
    await expectRows(frame, rows);
    await expectRows(await spark.sql(sql), rows);
  }

  test.each([
    ["rank()", F.rank(), "1 1 3 4 5", "1"],
    ["dense_rank()", F.dense_rank(), "1 1 2 3 4", "1"],
    ["percent_rank()", F.percent_rank(), "0.0 0.0 0.5 0.75 1.0", "0.0"],
    ["cume_dist()", F.cume_dist(), "0.4 0.4 0.6 0.8 1.0", "1.0"],
    ["row_number()", F.row_number(), "1 2 3 4 5", "1"],
    ["ntile(3)", F.ntile(3), "1 1 2 2 3", "1"],
    ["lag(points, 1)", F.lag("points", 1), "NULL 10 10 30 40", "NULL"],
    ["lag(points, 2, -1)", F.lag(col("points"), 2, -1), "-1 -1 10 10 30", "-1"],
    ["lag(team, 1, 'none')", F.lag("team", 1, "none"), "none red red red red", "none"],
    ["lead(points, 1)", F.lead("points", 1), "10 30 40 50 NULL", "NULL"],
    ["lead(points, 2, points)", F.lead("points", 2, col("points")), "30 40 50 40 50", "7"],
    ["sum(points)", F.sum("points"), "20 20 50 90 140", "7"],
  ])("%s over a window", (call, column, red, blue) =>
    expectBoth(
      `SELECT *, ${call} OVER (PARTITION BY team ORDER BY points) FROM scores`,
      scores.withColumn("result", column.over(byTeam)),
      [...red.split(" "), blue].map((value, row) => `${SCORES[row].join(" ")} ${value}`),
    ),
  );

  test.each([
    [byTeam.rowsBetween(-1, 1), "20 50 80 120 90 7"],
    [byTeam.rowsBetween(Window.currentRow, Window.unboundedFollowing), "140 130 120 90 50 7"],
    [byTeam.rangeBetween(-10, 0), "20 20 30 70 90 7"],
    [undefined, "147 147 147 147 147 147"],
  ])("frame %#", (window, sums) => expectRows(scores.select(F.sum("points").over(window)), sums.split(" ")));

  test("a default of the wrong type is a cast error", () =>
    expectFailure(
      () => scores.select(F.lag("points", 1, "none").over(byTeam)).collect(),
      "CAST_INVALID_INPUT",
    ));

  test("grouping tells a subtotal from a NULL key", async () => {
    const cube = trips.cube("vehicle", "zone").agg(F.grouping("vehicle"), F.grouping_id(), F.count("*"));
    expect(cube.columns).toEqual(["vehicle", "zone", "grouping(vehicle)", "grouping_id()", "count(1)"]);
    await expectBoth(
      "SELECT vehicle, zone, grouping(vehicle), grouping_id(), count(*) FROM trips GROUP BY CUBE(vehicle, zone)",
      cube,
      [
        "ferry 1 0 0 1",
        "tram 1 0 0 1",
        "tram 2 0 0 1",
        "NULL 1 0 0 1",
        "ferry NULL 0 1 1",
        "tram NULL 0 1 2",
        "NULL NULL 0 1 1",
        "NULL 1 1 2 3",
        "NULL 2 1 2 1",
        "NULL NULL 1 3 4",
      ],
    );
    await expectRows(cube.select(F.bin(col("grouping_id()"))).distinct(), ["0", "1", "10", "11"]);
  });

  test("rollup sorts with NULLs last", async () => {
    const totals = trips.rollup("zone").count().sort(col("zone").desc_nulls_last());
    expect(await linesOf(totals)).toEqual(["2 1", "1 3", "NULL 4"]);
  });

  test("grouping needs grouping sets, and grouping_id exactly their columns", async () => {
    await expectFailure(
      () => trips.groupBy("zone").agg(F.grouping("zone")),
      "UNSUPPORTED_GROUPING_EXPRESSION",
    );
    await expectFailure(
      () => trips.cube("vehicle", "zone").agg(F.grouping_id("zone")),
      "GROUPING_ID_COLUMN_MISMATCH",
    );
  });

  test.each([
    ["split(text, '[|]')", () => F.split(col("text"), "[|]"), ['["ab","cd"]', '["é"]']],
    ["reverse(upper(text))", () => F.reverse(F.upper(F.column("text"))), ["DC|BA", "É"]],
    [
      "struct(id, text)",
      () => F.struct("id", col("text")),
      ['{"id":1,"text":"ab|cd"}', '{"id":2,"text":"é"}'],
    ],
    ["id + 1 AS next", () => F.expr("id + 1 AS next"), ["2", "3"]],
    ["explode(tags)", () => F.explode("tags"), ["x", "y"]],
    ["explode_outer(tags)", () => F.explode_outer("tags"), ["x", "y", "NULL"]],
    ["from_json(json, 'n INT')", () => F.from_json("json", "n INT"), ['{"n":4}', "NULL"]],
    [
      "from_json(json, 'array<struct<n:int>>')",
      () => F.from_json("json", "array<struct<n:int>>"),
      ['[{"n":4}]', "NULL"],
    ],
    ["to_date(day, 'dd.MM.yyyy')", () => F.to_date("day", "dd.MM.yyyy"), ["2024-01-31", "NULL"]],
    [
      "to_timestamp(day, 'dd.MM.yyyy')",
      () => F.to_timestamp("day", "dd.MM.yyyy"),
      ["2024-01-31 00:00:00", "NULL"],
    ],
    [
      "unix_timestamp(day, 'dd.MM.yyyy')",
      () => F.unix_timestamp("day", "dd.MM.yyyy"),
      ["1706659200", "NULL"],
    ],
    ["count(DISTINCT current_timestamp())", () => F.countDistinct(F.current_timestamp()), ["1"]],
    [
      "transform(tags, (tag, at) -> concat(tag, at))",
      () => F.transform("tags", (tag, at) => F.concat(tag, at)),
      ['["x0","y1"]', "[]"],
    ],
    ["trim(BOTH 'ad' FROM text)", () => F.trim("text", "ad"), ["b|c", "é"]],
    ["concat_ws('-', id, text)", () => F.concat_ws("-", "id", "text"), ["1-ab|cd", "2-é"]],
    ["if(id = 1, 'one', text)", () => F.if(col("id").equalTo(1), F.lit("one"), "text"), ["one", "é"]],
  ])("%s", (text, column, rows) => expectBoth(`SELECT ${text} FROM notes`, notes.select(column()), rows));

  test("from_json takes a schema object and options", async () => {
    const { schema } = spark.createDataFrame([], "`a b` INT");
    const parsed = spark
      .range(1)
      .select(F.from_json(F.lit('{"a b": 1 /* one */}'), schema, { allowComments: true }));
    await expectRows(parsed, ['{"a b":1}']);
  });

  test("an inner lambda sees the parameter of an outer one", () => {
    const pairs = F.transform("tags", (outer) => F.transform("tags", (inner) => F.concat(outer, inner)));
    return expectRows(notes.select(F.flatten(pairs)), ['["xx","xy","yx","yy"]', "[]"]);
  });

  test("window groups times into tumbling windows", () => {
    const ticks = spark.range(0, 25 * 60, 5 * 60).select(F.timestamp_seconds("id").as("time"));
    ticks.createOrReplaceTempView("ticks");
    return expectBoth(
      "SELECT window.start, count(*) FROM ticks GROUP BY window(time, '15 minutes')",
      ticks.groupBy(F.window("time", "15 minutes")).count().select("window.start", "count"),
      ["1970-01-01 00:00:00 3", "1970-01-01 00:15:00 2"],
    );
  });

  test("listFunctions is a DataFrame", async () => {
    const listed = spark.catalog.listFunctions();
    expect(await listed.count()).toBeGreaterThan(250);
    await expectRows(listed.filter(col("name").contains("dense")).select("name", "isTemporary"), [
      "dense_rank true",
    ]);
  });
});

test("without ANSI mode, a default of the wrong type is NULL", async () => {
  const scores = lenient.createDataFrame(SCORES.slice(4), ["team", "points"]);
  await expectRows(scores.select(F.lead("points", 1, "none").over(byTeam)), ["NULL", "NULL"]);
});

const lenient = openSession({ config: ANSI_OFF });
