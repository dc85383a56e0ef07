/** The functions that pick something out of a document without a schema. */
import { code } from "../../../codegen/code.js";
import type { StringPool } from "../../../runtime/columns/string-pool.js";
import { textOfValue } from "../../../runtime/scalars/formats/json-copy.js";
import { outlinedText, outlineEntry } from "../../../runtime/scalars/formats/json-outline.js";
import { compilePath, directSteps, type PathMatcher } from "../../../runtime/scalars/formats/json-path.js";
import { ARRAY, NULL_WORD, OBJECT } from "../../../runtime/scalars/formats/json-bytes.js";
import { JsonReader } from "../../../runtime/scalars/formats/json-reader.js";
import { encodeUtf8 } from "../../../runtime/utf8.js";
import type { Value } from "../../../runtime/values.js";
import { ArrayType, type DataType, INT, STRING } from "../../types/data-type.js";
import { listTypes, mismatch } from "../collections/checks.js";
import { rememberLast } from "../datetime/remember-last.js";
import { generator, type Implementation, scalar } from "../../expressions/declaration.js";
import { rowsOf } from "../generators/explode.js";
import { ANY, exactly, repeated } from "../../expressions/parameters.js";
import { fromExact } from "../../expressions/representation.js";

const READER = new JsonReader({ singleQuotes: true, controlCharacters: true });

type Visitor = (reader: JsonReader) => Value;
type EntryScanner = (pool: StringPool, entry: number) => Value;

function entryScanner(visit: Visitor): EntryScanner {
  return ({ bytes, offsets }, entry) =>
    READER.readBytes(bytes, offsets[entry], offsets[entry + 1], visit) ?? null;
}

/** Runs `visit` on the first argument: over its bytes, where it is pooled. A malformed document gives NULL. */
function scanning(returns: DataType, visit: Visitor, scanEntry = entryScanner(visit)): Implementation {
  return {
    returns,
    nullable: true,
    evaluate: (json: string) => READER.read(json, visit) ?? null,
    helpers: { scanEntry },
    generate({ builder, operands: [{ value, representation }], helper }) {
      if (representation.kind !== "pooled") return undefined;
      const pool = builder.reference("pool", representation.pool);
      const found = builder.constant("found", code`${helper("scanEntry")}(${pool}, ${value})`);
      return fromExact(builder, found, returns, true);
    },
  };
}

function matcherOf(path: string): PathMatcher {
  return compilePath(path) ?? (() => null);
}

function bindConstantPath(path: string): Implementation {
  const matcher = matcherOf(path);
  const steps = directSteps(path)?.map((step) => (typeof step === "string" ? encodeUtf8(step) : step));
  if (steps === undefined) return scanning(STRING, matcher);
  const scan = entryScanner(matcher);
  return scanning(STRING, matcher, (pool, entry) =>
    outlineEntry(pool, entry) ? outlinedText(pool.bytes, steps) : scan(pool, entry),
  );
}

export const getJsonObject = scalar({
  name: "get_json_object",
  doc: "The text at a path made of `$`, `.name`, `['name']`, `[index]` and `[*]`; NULL if nothing is there or the JSON is malformed.",
  examples: [
    [`get_json_object('{"user": {"name": "Ada"}}', '$.user.name')`, "Ada"],
    [`get_json_object('[{"n": 4}, {"n": 5}]', '$[*].n')`, "[4,5]"],
  ],
  parameters: { json: exactly(STRING), path: exactly(STRING) },
  bind(call) {
    const constant = call.constant(1);
    if (typeof constant === "string") return bindConstantPath(constant);
    const matcherFor = rememberLast(matcherOf);
    return {
      returns: STRING,
      nullable: true,
      evaluate: (json: string, path: string) => READER.read(json, matcherFor(path)) ?? null,
    };
  },
});

function countElements(reader: JsonReader): number | null {
  if (reader.peek() !== ARRAY) return null;
  let count = 0;
  for (let more = reader.enter(); more; more = reader.advance(ARRAY)) {
    reader.skipValue();
    count++;
  }
  return count;
}

export const jsonArrayLength = scalar({
  name: "json_array_length",
  doc: "The number of elements of a JSON array; NULL for any other text.",
  examples: [["json_array_length('[[7, 8], 9]')", "2"]],
  parameters: { json: exactly(STRING) },
  bind: () => scanning(INT, countElements),
});

function listKeys(reader: JsonReader): string[] | null {
  if (reader.peek() !== OBJECT) return null;
  const keys: string[] = [];
  for (let more = reader.enter(); more; more = reader.advance(OBJECT)) {
    keys.push(reader.name());
    reader.skipValue();
  }
  return keys;
}

export const jsonObjectKeys = scalar({
  name: "json_object_keys",
  doc: "The keys of a JSON object, in their order; NULL for any other text.",
  examples: [[`json_object_keys('{"to": {"x": 1}, "from": 2}')`, `["to","from"]`]],
  parameters: { json: exactly(STRING) },
  bind: () => scanning(new ArrayType(STRING), listKeys),
});

function pickMembers(reader: JsonReader, keys: readonly Value[]): Value[] | undefined {
  if (reader.peek() !== OBJECT) return undefined;
  const found = new Map<Value, string>();
  for (let more = reader.enter(); more; more = reader.advance(OBJECT)) {
    const key = reader.name();
    if (keys.includes(key) && reader.peek() !== NULL_WORD) found.set(key, textOfValue(reader));
    else reader.skipValue();
  }
  return keys.map((key) => found.get(key) ?? null);
}

export const jsonTuple = generator({
  name: "json_tuple",
  doc: "One row with the text of each of the named members of a JSON object.",
  examples: [[`json_tuple('{"city": "Oslo", "zip": 150}', 'zip', 'street')`, "150\tNULL"]],
  parameters: { json: ANY, key: ANY, keys: repeated(ANY) },
  bind({ name, types }) {
    if (types.some((type) => type.kind !== "string")) {
      throw mismatch(
        "NON_STRING_TYPE",
        `The arguments of \`${name}\` must be strings, not ${listTypes(types)}.`,
      );
    }
    const fields = types
      .slice(1)
      .map((_, index) => ({ name: `c${index}`, dataType: STRING, nullable: true }));
    const nulls = fields.map(() => null);
    return {
      returns: rowsOf(fields),
      acceptsNulls: true,
      evaluate: (json: string | null, ...keys: Value[]) => [
        READER.read(json ?? "", (reader) => pickMembers(reader, keys)) ?? nulls,
      ],
    };
  },
});
