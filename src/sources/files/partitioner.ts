import { type Batch, valuesOf } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import type { Value } from "../../../runtime/values.js";
import { textFormatter } from "../../functions/casts/to-text.js";
import { StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isNested, typeSql } from "../../types/type-traits.js";
import { partitionFolder } from "./partitions.js";
import { findField } from "../formats/vectors/adapt.js";
import { gather } from "../formats/vectors/select.js";

/** Sorts rows into the folders that their partition columns name. */
export class Partitioner {
  readonly isPartitioned: boolean;
  readonly storedSchema: StructType;
  private readonly stored: readonly number[];
  private readonly keys: readonly { position: number; folderOf: (value: Value) => string }[];

  constructor({ fields }: StructType, names: readonly string[], settings: Settings) {
    this.keys = names.map((name) => {
      const position = findField(fields, name, settings.caseSensitive);
      if (position < 0) {
        const hint = suggestion(
          name,
          fields.map((field) => field.name),
        );
        throw new QueryError(
          "PARTITION_COLUMN_NOT_FOUND_IN_SCHEMA",
          `There is no column \`${name}\` to partition by.${hint}`,
        );
      }
      const { name: exactName, dataType } = fields[position];
      if (isNested(dataType) || dataType.kind === "binary") {
        throw new QueryError(
          "INVALID_PARTITION_COLUMN_DATA_TYPE",
          `Cannot partition by \`${name}\`, which is ${typeSql(dataType)}.`,
        );
      }
      const format = textFormatter(dataType, settings, "show");
      return {
        position,
        folderOf: (value) => `${partitionFolder(exactName, value === null ? null : format(value))}/`,
      };
    });
    this.isPartitioned = names.length > 0;
    this.stored = [...fields.keys()].filter(
      (position) => !this.keys.some((key) => key.position === position),
    );
    this.storedSchema = new StructType(this.stored.map((position) => fields[position]));
    if (this.stored.length + names.length > fields.length) {
      throw new QueryError(
        "COLUMN_ALREADY_EXISTS",
        `A column is named twice among the partitions ${names.join(", ")}.`,
      );
    }
    if (this.stored.length === 0) {
      const errorClass = this.isPartitioned
        ? "ALL_PARTITION_COLUMNS_NOT_ALLOWED"
        : "EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE";
      throw new QueryError(errorClass, "At least one column must be left to store in the files.");
    }
  }

  split(batch: Batch): [string, Batch][] {
    if (!this.isPartitioned) return [["", batch]];
    const folders = this.keys.map(({ position, folderOf }) =>
      valuesOf(batch.columns[position]).map(folderOf),
    );
    const rowsByFolder = new Map<string, number[]>();
    for (let row = 0; row < batch.length; row++) {
      const folder = folders.reduce((path, names) => path + names[row], "");
      const rows = rowsByFolder.get(folder) ?? [];
      rowsByFolder.set(folder, rows);
      rows.push(row);
    }
    return Array.from(rowsByFolder, ([folder, rows]) => {
      const indices = Int32Array.from(rows);
      return [
        folder,
        {
          length: rows.length,
          columns: this.stored.map((position) => gather(batch.columns[position], indices, null)),
        },
      ];
    });
  }
}
