import fc from "fast-check";
import { expect, test } from "vitest";
import { PoolBuilder } from "../../runtime/columns/string-pool.js";
import { outlinedText, outlineEntry } from "../../runtime/scalars/formats/json-outline.js";
import { compilePath, directSteps } from "../../runtime/scalars/formats/json-path.js";
import { JsonReader } from "../../runtime/scalars/formats/json-reader.js";
import { encodeUtf8 } from "../../runtime/utf8.js";

const PATHS = ["$", "$.a", "$.a.b", "$[0]", "$[1].a", "$.b[1]"];
const reader = new JsonReader({ singleQuotes: true, controlCharacters: true });

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("null", "true", "false", "0", "-0", "12", "1.50", "2e-3", '""', '"é"', '"\\n"'),
    fc.array(tie("value"), { maxLength: 3 }).map((elements) => `[${elements.join(", ")}]`),
    fc
      .array(fc.tuple(fc.constantFrom('"a":', '"b": '), tie("value")), { maxLength: 3 })
      .map((members) => `{${members.map((member) => member.join("")).join(",")}}`),
  ),
}));
const damaged = fc
  .tuple(value, fc.nat(30), fc.constantFrom("", ...'{}[]",:0-.e \n'))
  .map(([json, at, character]) => json.slice(0, at) + character + json.slice(at + 1));

test("where the outline answers, it agrees with the reader", () => {
  const property = fc.property(
    fc.oneof(value, damaged),
    fc.constantFrom("}", "]", '"}', "1]"),
    (json, neighbour) => {
      const builder = new PoolBuilder(false);
      builder.addString(json);
      builder.addString(neighbour);
      const pool = builder.finish();
      if (!outlineEntry(pool, 0)) return;
      for (const path of PATHS) {
        const steps = directSteps(path).map((step) => (typeof step === "string" ? encodeUtf8(step) : step));
        expect(outlinedText(pool.bytes, steps), path).toBe(reader.read(json, compilePath(path)) ?? null);
      }
    },
  );
  fc.assert(property, { numRuns: 5000, seed: 1 });
});
