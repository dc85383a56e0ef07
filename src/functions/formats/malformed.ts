/** What `from_json` and `from_csv` do with a record that is malformed or does not fit the schema. */
import { QueryError } from "../../../runtime/errors.js";
import type { ArrayValue, Value } from "../../../runtime/values.js";
import { type DataType, StructType } from "../../types/data-type.js";
import { typeSql } from "../../types/type-traits.js";
import type { FormatOptions } from "./options.js";

const SHOWN_LENGTH = 200;

export class RecordPolicy {
  /** The schema without the column for corrupt records: what the text is read as. */
  readonly dataType: DataType;
  private readonly failsFast: boolean;
  private readonly corruptIndex: number = -1;

  constructor(
    private readonly name: string,
    schema: DataType,
    options: FormatOptions,
  ) {
    const mode = options.text("mode")?.toUpperCase();
    if (mode === "DROPMALFORMED") {
      throw new QueryError(
        "PARSE_MODE_UNSUPPORTED",
        `\`${name}\` cannot drop rows: its mode must be PERMISSIVE or FAILFAST, not ${mode}.`,
      );
    }
    this.failsFast = mode === "FAILFAST";
    this.dataType = schema;
    if (schema.kind !== "struct") return;

    const column =
      options.text("columnNameOfCorruptRecord") ??
      options.setting("spark.sql.columnNameOfCorruptRecord") ??
      "_corrupt_record";
    this.corruptIndex = schema.fields.findIndex((field) => field.name === column);
    if (this.corruptIndex < 0) return;
    const type = schema.fields[this.corruptIndex].dataType;
    if (type.kind !== "string") {
      throw new QueryError(
        "INVALID_CORRUPT_RECORD_TYPE",
        `The column \`${column}\` for corrupt records must be STRING, not ${typeSql(type)}.`,
      );
    }
    this.dataType = new StructType(schema.fields.toSpliced(this.corruptIndex, 1));
  }

  sound(value: Value): Value {
    return this.withRecord(value, null);
  }

  /** `salvaged` is as much as could be read, if anything. */
  malformed(record: string, salvaged: Value | undefined): Value {
    const { dataType } = this;
    if (this.failsFast) {
      const shown = record.length > SHOWN_LENGTH ? `${record.slice(0, SHOWN_LENGTH)}...` : record;
      throw new QueryError(
        "MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION",
        `\`${this.name}\` cannot read '${shown}' as ${typeSql(dataType)}. The mode PERMISSIVE gives NULLs instead.`,
      );
    }
    if (dataType.kind !== "struct") return salvaged ?? null;
    return this.withRecord(salvaged ?? dataType.fields.map(() => null), record || null);
  }

  private withRecord(row: Value, record: string | null): Value {
    return this.corruptIndex < 0 ? row : (row as ArrayValue).toSpliced(this.corruptIndex, 0, record);
  }
}
