import { escapeUnits } from "../../../runtime/scalars/formats/json-copy.js";
import type { Value } from "../../../runtime/values.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, optional } from "../../expressions/parameters.js";
import { STRING } from "../../types/data-type.js";
import { requireJsonRoot } from "./from-json.js";
import { jsonPrinting } from "./json-printing.js";
import { jsonWriter } from "./json-writer.js";
import { FormatOptions, namedByInput, optionsAt } from "./options.js";

export const toJson = scalar({
  name: "to_json",
  doc: "A STRUCT, an ARRAY or a MAP as JSON. NULL fields are left out, unless the option `ignoreNullFields` is false.",
  examples: [["to_json(named_struct('price', 9.50, 'note', NULL))", `{"price":9.50}`]],
  parameters: { value: ANY, options: optional(ANY) },
  coerce: optionsAt(1),
  format: namedByInput,
  bind(call) {
    const [type] = call.types;
    const options = new FormatOptions(call, 1);
    if (type.kind !== "null") requireJsonRoot(type, call.name);
    const ignoresByDefault =
      options.setting("spark.sql.jsonGenerator.ignoreNullFields")?.toLowerCase() !== "false";
    const writeOptions = {
      ...options.datetimes,
      ignoreNullFields: options.flag("ignoreNullFields", ignoresByDefault),
      pretty: options.flag("pretty"),
      sortsKeys: options.flag("sortKeys"),
    };
    const write = jsonWriter(type, writeOptions);
    const escapesNonAscii = options.flag("writeNonAsciiCharacterAsCodePoint");
    const evaluate = escapesNonAscii
      ? (value: Value) => escapeUnits(write(value), /[\u0080-\uffff]/g)
      : write;
    return {
      returns: STRING,
      nullable: true,
      evaluate,
      ...(!escapesNonAscii && jsonPrinting(type, writeOptions)),
    };
  },
});
