/** Columns whose values are the names of folders: `year=2024/month=5/`. */
import { QueryError } from "../../../runtime/errors.js";
import type { Value } from "../../../runtime/values.js";
import { valueParser } from "../../functions/formats/datetime-text.js";
import {
  type DataType,
  DATE,
  DecimalType,
  DOUBLE,
  INT,
  LONG,
  MAX_DECIMAL_PRECISION,
  STRING,
  type StructField,
  type StructType,
  TIMESTAMP,
} from "../../types/data-type.js";
import { booleanEntry, type Settings } from "../../types/settings.js";
import { typeSql } from "../../types/type-traits.js";
import type { ListedFile } from "./listing.js";
import { findField } from "../formats/vectors/adapt.js";

const NULL_NAME = "__HIVE_DEFAULT_PARTITION__";

export interface Partitions {
  readonly fields: readonly StructField[];
  /** For each file, a value for each field. */
  readonly rows: readonly (readonly Value[])[];
}

export function partitionFolder(name: string, text: string | null): string {
  return `${escapeName(name)}=${text === null || text === "" ? NULL_NAME : escapeName(text)}`;
}

function escapeName(text: string): string {
  const escape = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return text.replace(/[^ -~\u0080-\uffff]|["#%'*/:<=>?[\\\]^{|]/g, escape);
}

/** Spark escapes only ASCII; other writers escape the UTF-8 bytes of any character. */
function unescapeName(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** A partition column takes its type from `schema` if it is there, and otherwise from its values. */
export function discoverPartitions(
  files: readonly ListedFile[],
  schema: StructType | undefined,
  settings: Settings,
): Partitions {
  const pairs = files.map(({ folders }) =>
    folders.flatMap((folder) => {
      const [, name, text] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
      return name === undefined
        ? []
        : [{ name: unescapeName(name), text: text === NULL_NAME ? null : unescapeName(text) }];
    }),
  );
  const layouts = pairs.map((own) => own.map(({ name }) => name.toLowerCase()).join("/"));
  const odd = layouts.findIndex((layout) => layout !== layouts[0]);
  if (odd >= 0) {
    const reason = `${files[0].file.name} and ${files[odd].file.name} do not have the same partition columns.`;
    throw new QueryError("CONFLICTING_PARTITION_COLUMN_NAMES", reason);
  }

  const fields = (pairs[0] ?? []).map(({ name }, index): StructField => {
    const declared = schema?.fields[findField(schema.fields, name, settings.caseSensitive)];
    const texts = pairs.flatMap((own) => own[index].text ?? []);
    return {
      name: declared?.name ?? name,
      dataType: declared?.dataType ?? inferType(texts, settings),
      nullable: true,
    };
  });
  const parsers = fields.map((field) => partitionParser(field, settings));
  return {
    fields,
    rows: pairs.map((own) => own.map(({ text }, index) => (text === null ? null : parsers[index](text)))),
  };
}

function partitionParser({ name, dataType }: StructField, settings: Settings): (text: string) => Value {
  const parse = valueParser(dataType, undefined, settings);
  return (text) => {
    const value = parse(text);
    if (value !== null) return value;
    const reason = `The partition value '${text}' of the column \`${name}\` is not a valid ${typeSql(dataType)}.`;
    throw new QueryError("INVALID_PARTITION_VALUE", reason);
  };
}

function inferType(texts: readonly string[], settings: Settings): DataType {
  const infers = booleanEntry(
    settings.entries,
    "spark.sql.sources.partitionColumnTypeInference.enabled",
    true,
  );
  if (!infers || texts.length === 0) return STRING;
  const digits = texts.reduce((most, text) => Math.max(most, text.replace(/^[+-]/, "").length), 1);
  const candidates: readonly [RegExp, DataType][] = [
    [/^[+-]?\d+$/, INT],
    [/^[+-]?\d+$/, LONG],
    [/^[+-]?\d+$/, new DecimalType(Math.min(digits, MAX_DECIMAL_PRECISION), 0)],
    [/^[+-]?(\d{1,15}|\d*\.\d+(e[+-]?\d+)?|NaN|Infinity)$/i, DOUBLE],
    [/^\d{4}-\d\d-\d\d$/, DATE],
    [/^\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d(\.\d+)?)?$/, TIMESTAMP],
  ];
  const fits = ([shape, type]: readonly [RegExp, DataType]): boolean => {
    const parse = valueParser(type, undefined, settings);
    return texts.every((text) => shape.test(text) && parse(text) !== null);
  };
  return candidates.find(fits)?.[1] ?? STRING;
}
