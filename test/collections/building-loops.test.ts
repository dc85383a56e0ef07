import { it } from "vitest";
import { checkAgreement, column } from "../support/agreement.js";
import { checkExpression, fails } from "../support/sql.js";

const ELEMENTS = {
  INT: ["1", "-2", "7"],
  BIGINT: ["1", "9223372036854775807", "-5"],
  DOUBLE: ["0.0D", "-0.0D", "'NaN'"],
  STRING: ["''", "'é'", "'long enough'"],
  BOOLEAN: ["true", "false", "true"],
  "ARRAY<INT>": ["array()", "array(1, NULL)", "array(1)"],
};

function relation(name: string, type: string, values: readonly string[]) {
  const rows = [...values, "NULL"].map((value) => `(CAST(${value} AS ${type}))`);
  return `VALUES ${rows.join(", ")} AS ${name}(${name})`;
}

it.each(Object.entries(ELEMENTS))(
  "arrays of %s are built as the interpreter builds them",
  async (type, values) => {
    const [x, y, z] = values.map((value) => `CAST(${value} AS ${type})`);
    const arrays = ["array()", `array(${x})`, `array(${y}, NULL, ${x}, ${y})`, `array(${z}, ${x}, ${z})`];
    const calls = [
      "concat(a, reverse(b), array(e))",
      "array_append(a, e), array_prepend(reverse(a), e)",
      "slice(a, 2, 2), slice(a, -3, 2147483647), slice(a, 9, 1), slice(a, 1, 0)",
      "array_remove(a, e), array_compact(a), array_repeat(e, size(a) - 1)",
      "flatten(array(a, b)), flatten(transform(a, p -> reverse(b)))",
      "array_union(a, b), array_intersect(a, reverse(b)), array_except(a, b)",
      "array_except(array_repeat(e, 20) || a, b)",
      "zip_with(a, b, (p, q) -> coalesce(q, p)), arrays_zip(a, reverse(b)), arrays_zip(), map_entries(map(1, e, 2, e))",
      "map_filter(map(1, e, 2, get(a, 0)), (k, v) -> v = e)",
      "transform_values(map('k', e, 'l', get(a, 0)), (k, v) -> array(k, string(v)))",
      "elt(1 + size(a) % 2, string(e), 'other'), concat_ws('-', transform(a, p -> string(p)), string(e))",
    ];
    const sources = [
      ...["a", "b"].map((name) => relation(name, `ARRAY<${type}>`, arrays)),
      relation("e", type, values),
    ];
    await checkAgreement(`SELECT a, b, e, ${calls.join(", ")} FROM ${sources.join(", ")}`);
  },
);

it.each(["INT", "BIGINT"])("a sequence of %s runs either way", async (type) => {
  const sources = ["a", "b"].map((name) => column(name, type, [-7, 0, 1, 12]));
  await checkAgreement(`SELECT sequence(a, b), sequence(a, b, if(a < b, 5, -3)) FROM ${sources.join(", ")}`);
});

it.each([
  ["sequence($1, $2, $3)", ["1", "2", "0"], fails("_LEGACY_ERROR_TEMP_3243")],
  ["sequence($1, $2, $3)", ["2", "1", "0"], fails("_LEGACY_ERROR_TEMP_3243")],
  ["sequence($1, $2, $3)", ["1", "2", "-5"], fails("_LEGACY_ERROR_TEMP_3243")],
  ["sequence($1, $2, $3)", ["2", "2", "0"], "[2]"],
  ["sequence($1, $2, $3)", ["-2147483648", "2147483647", "2147483647"], "[-2147483648,-1,2147483646]"],
  ["sequence($1, $2)", ["0", "100000000"], fails("LIMIT_EXCEEDED.MEMORY")],
])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));
