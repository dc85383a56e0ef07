import { END_OF_TEXT } from "../../../runtime/scalars/formats/json-bytes.js";
import type { JsonReader } from "../../../runtime/scalars/formats/json-reader.js";
import type { Value } from "../../../runtime/values.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, exactly, optional } from "../../expressions/parameters.js";
import { type DataType, STRING } from "../../types/data-type.js";
import { containsType, isNested, typeSql } from "../../types/type-traits.js";
import { mismatch } from "../collections/checks.js";
import { JsonDecoder, readerFor } from "./json-decoder.js";
import { jsonLoading } from "./json-loading.js";
import { RecordPolicy } from "./malformed.js";
import { FormatOptions, namedByInput, optionsAt } from "./options.js";
import { schemaArgument } from "./schemas.js";

export function requireJsonRoot(type: DataType, name: string): void {
  if (isNested(type)) return;
  throw mismatch(
    "INVALID_JSON_SCHEMA",
    `\`${name}\` works with a STRUCT, an ARRAY or a MAP, not ${typeSql(type)}.`,
  );
}

export const fromJson = scalar({
  name: "from_json",
  doc: "Parses JSON as the STRUCT, ARRAY or MAP that `schema` spells. What does not fit becomes NULL, unless the option `mode` is FAILFAST.",
  examples: [
    [`from_json('{"id": 7, "tags": ["new"]}', 'id BIGINT, tags ARRAY<STRING>')`, `{"id":7,"tags":["new"]}`],
    [`from_json('{"on": "9.3.2024"}', 'on DATE', map('dateFormat', 'd.M.yyyy')).on`, "2024-03-09"],
  ],
  parameters: { json: exactly(STRING), schema: ANY, options: optional(ANY) },
  coerce: optionsAt(2),
  bind(call) {
    const schema = schemaArgument(call, 1);
    const options = new FormatOptions(call, 2);
    requireJsonRoot(schema, call.name);
    if (containsType(schema, (type) => type.kind === "map" && type.keyType.kind !== "string")) {
      throw mismatch(
        "INVALID_JSON_MAP_KEY_TYPE",
        `The keys of every MAP in ${typeSql(schema)} must be STRING.`,
      );
    }
    const policy = new RecordPolicy(call.name, schema, options);
    const decoder = new JsonDecoder(policy.dataType, options);
    const reader = readerFor(options);
    const decode = (document: JsonReader): Value | undefined =>
      document.peek() === END_OF_TEXT ? null : decoder.decode(document);
    return {
      returns: schema,
      nullable: true,
      ...(policy.dataType === schema && jsonLoading(schema, options)),
      format: schema.kind === "map" ? () => "entries" : namedByInput,
      evaluate(json: string) {
        const value = reader.read(json, decode);
        if (value === null) return null;
        return value === undefined || decoder.lostField ? policy.malformed(json, value) : policy.sound(value);
      },
    };
  },
});
