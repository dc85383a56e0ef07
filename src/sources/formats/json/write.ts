import { jsonWriter } from "../../../functions/formats/json-writer.js";
import { datetimeOptionsOf } from "../text/plan.js";
import { LINE_OPTION_NAMES, lineFiles } from "../text/write-lines.js";
import type { WriteFormat } from "../../files/writer.js";

export const JSON_WRITER: WriteFormat = {
  optionNames: [...LINE_OPTION_NAMES, "ignoreNullFields"],
  prepare(request) {
    const { schema, options, settings } = request;
    const formatRow = jsonWriter(schema, {
      ...datetimeOptionsOf(options, settings),
      keepsMicros: true,
      ignoreNullFields: options.boolean("ignoreNullFields") ?? true,
    });
    return lineFiles(request, ".json", undefined, formatRow);
  },
};
