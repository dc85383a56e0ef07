import { expect, test } from "vitest";
import {
  bin,
  bit_get,
  bitwise_not,
  col,
  lit,
  shiftleft,
  shiftright,
  shiftrightunsigned,
} from "../../src/functions.js";
import { expectFailure, inEachExecution, linesOf } from "./support.js";

inEachExecution((spark) => {
  const words = spark.createDataFrame(
    [
      [0, 300, 44, 2n ** 40n + 6n, 2],
      [-128, -2, -100, -1n, 0],
      [null, null, null, null, null],
    ],
    "tiny TINYINT, small SMALLINT, whole INT, big BIGINT, place INT",
  );
  words.createOrReplaceTempView("words");

  test.each([
    ["whole & 12", col("whole").bitwiseAND(12), "int", "12", "12"],
    ["12 & whole", lit(12).bitwiseAND(col("whole")), "int", "12", "12"],
    ["(whole & 60) & 9", col("whole").bitwiseAND(lit(60)).bitwiseAND(9), "int", "8", "8"],
    ["tiny & tiny", col("tiny").bitwiseAND(col("tiny")), "tinyint", "0", "-128"],
    ["tiny & small", col("tiny").bitwiseAND(col("small")), "smallint", "0", "-128"],
    ["big & whole", col("big").bitwiseAND(col("whole")), "bigint", "4", "-100"],
    ["whole | 3", col("whole").bitwiseOR(3), "int", "47", "-97"],
    ["whole ^ 5", col("whole").bitwiseXOR(5), "int", "41", "-103"],
    ["~tiny", bitwise_not("tiny"), "tinyint", "-1", "127"],
    ["~small", bitwise_not(col("small")), "smallint", "-301", "1"],
    ["~big", bitwise_not("big"), "bigint", "-1099511627783", "0"],
    ["~(whole & 6)", bitwise_not(col("whole").bitwiseAND(6)), "int", "-5", "-5"],
    ["bit_get(whole, place)", bit_get(col("whole"), col("place")), "tinyint", "1", "0"],
    ["bit_get(tiny, 7)", bit_get("tiny", lit(7)), "tinyint", "0", "1"],
    ["bit_get(CAST(whole AS long), 63)", bit_get(col("whole").cast("long"), 63), "tinyint", "0", "1"],
    ["shiftleft(whole, 3)", shiftleft(col("whole"), 3), "int", "352", "-800"],
    ["shiftleft(whole, 26)", shiftleft("whole", 26), "int", "-1342177280", "1879048192"],
    ["shiftleft(whole, 33)", shiftleft("whole", 33), "int", "88", "-200"],
    ["shiftleft(tiny, 1)", shiftleft("tiny", 1), "int", "0", "-256"],
    ["shiftright(whole, 3)", shiftright("whole", 3), "int", "5", "-13"],
    ["shiftrightunsigned(whole, 4)", shiftrightunsigned("whole", 4), "int", "2", "268435449"],
    ["shiftrightunsigned(big, 40)", shiftrightunsigned("big", 40), "bigint", "1", "16777215"],
    ["bin(small)", bin("small"), "string", "100101100", `${"1".repeat(63)}0`],
  ])("%s", async (text, column, type, first, second) => {
    for (const frame of [await spark.sql(`SELECT ${text} FROM words`), words.select(column)]) {
      expect(frame.dtypes[0][1]).toBe(type);
      expect(await linesOf(frame)).toEqual([first, second, "NULL"]);
    }
  });

  test.each([
    ["tiny", 8],
    ["small", 16],
    ["whole", 32],
    ["big", 64],
    ["big", -1],
  ])("%s has no bit %i", async (name, position) => {
    const errorClass = "INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE";
    await expectFailure(() => words.select(bit_get(name, position)).collect(), errorClass);
    await expectFailure(
      async () => (await spark.sql(`SELECT bit_get(${name}, ?) FROM words`, [position])).collect(),
      errorClass,
    );
  });

  test("an operand that is not integral fails at analysis", async () => {
    await expectFailure(() => words.select(bitwise_not(lit(2.5))), "DATATYPE_MISMATCH");
    await expectFailure(() => words.select(col("whole").bitwiseAND(0.5)), "DATATYPE_MISMATCH");
    await expectFailure(() => spark.sql("SELECT ~2.5"), "DATATYPE_MISMATCH");
  });
});
