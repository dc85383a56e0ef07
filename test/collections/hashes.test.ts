// The answers are those of Spark 4.1 on one partition.
import { describe, test } from "vitest";
import { checkAgreement, column } from "../support/agreement.js";
import { checkExpression, fails } from "../support/sql.js";

describe("hash and xxhash64", () => {
  test.each([
    ["hash($1), xxhash64($1)", ["true"], "-559580957\t-6698625589789238999"],
    ["hash($1), xxhash64($1)", ["-1Y"], "-1604776387\t2017008487422258757"],
    ["hash($1), xxhash64($1)", ["-5000000000L"], "1755508969\t-6629238507888798178"],
    ["hash($1), xxhash64($1)", ["-0D"], "-1670924195\t-5252525462095825812"],
    ["hash($1), xxhash64($1)", ["double('NaN')"], "-1281358385\t-3127944061524951246"],
    ["hash($1), xxhash64($1)", ["1.5F"], "-221251528\t6163473420726370430"],
    ["hash($1), xxhash64($1)", ["1.50"], "-2056712946\t-6873856301616164681"],
    ["hash($1), xxhash64($1)", ["-12345678901234567890.128"], "-670140481\t3314009123842994812"],
    ["hash($1), xxhash64($1)", ["''"], "142593372\t-7444071767201028348"],
    ["hash($1), xxhash64($1)", ["'é😀'"], "-694179141\t-597902685397653203"],
    [
      "hash($1), xxhash64($1)",
      ["'seventy-one bytes fill two stripes, and leave a word and bytes over: ok'"],
      "264928414\t-230561931673627501",
    ],
    ["hash($1), xxhash64($1)", ["X'FF00FF'"], "-2057549975\t-6655079901205739233"],
    ["hash($1), xxhash64($1)", ["DATE '1900-01-01'"], "-28786220\t87636426632586988"],
    ["hash($1), xxhash64($1)", ["TIMESTAMP '2020-01-01 00:00:00.5'"], "879187981\t1206470867628990125"],
    ["hash($1), xxhash64($1)", ["make_interval(1, 2, 3, 4, 5)"], "58902042\t2277779084959284036"],
    ["hash($1), xxhash64($1)", ["array(struct(1, 'a'), NULL)"], "-936062819\t8205864924878002737"],
    ["hash($1), xxhash64($1)", ["CAST(NULL AS INT)"], "42\t42"],
    ["hash($1), xxhash64($1)", ["map(1, 1)"], fails("DATATYPE_MISMATCH.HASH_MAP_TYPE")],
  ])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));
});

test("hashes of columns and computed strings agree with the interpreter", () => {
  const texts = Array.from({ length: 24 }, (_, index) => "naïve text ".repeat(9).slice(0, 3 * index));
  const args = [
    "s",
    "n",
    "substr(s, 2), n + 1, s",
    "n / 3, n < 0, CAST(n AS DECIMAL(30, 2)), array(s), NULL",
  ];
  const calls = args.flatMap((each) => [`hash(${each})`, `xxhash64(${each})`]);
  const longs = [0n, -1n, 2n ** 31n, -(2n ** 63n), 2n ** 62n + 12345n];
  return checkAgreement(
    `SELECT ${calls} FROM ${column("s", "STRING", texts)}, ${column("n", "BIGINT", longs)}`,
  );
});
