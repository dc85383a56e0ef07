import { formatDecimalScientific } from "../../../runtime/scalars/numbers/decimal.js";
import { formatDouble, formatFloat } from "../../../runtime/scalars/numbers/float-text.js";
import { hexPairs } from "../../../runtime/scalars/numbers/radix.js";
import type { ArrayValue, MapValue, Value } from "../../../runtime/values.js";
import type { DataType } from "../data-type.js";
import type { Settings } from "../settings.js";
import { isTemporal } from "../type-traits.js";
import { datetimeLiteralSql } from "./datetime-text.js";

/** A constant as a generated column name spells it: a string without quotes, a number without a suffix. */
export function literalSql(value: Value, type: DataType, settings?: Settings): string {
  if (value === null) return "NULL";
  if (isTemporal(type)) return datetimeLiteralSql(value, type, settings);
  switch (type.kind) {
    case "null":
    case "boolean":
    case "byte":
    case "short":
    case "int":
    case "long":
    case "string":
      return String(value);
    case "float":
      return formatFloat(value as number);
    case "double":
      return formatDouble(value as number);
    case "decimal":
      return formatDecimalScientific(value as bigint, type.scale);
    case "binary":
      return `X'${hexPairs(value as Uint8Array).join("")}'`;
    case "array":
      return `ARRAY(${(value as ArrayValue).map((element) => partSql(element, type.elementType)).join(", ")})`;
    case "map": {
      const { keys, values } = value as MapValue;
      const entries = keys.map(
        (key, index) => `${partSql(key, type.keyType)}, ${partSql(values[index], type.valueType)}`,
      );
      return `MAP(${entries.join(", ")})`;
    }
    case "struct": {
      const fields = type.fields.map(
        ({ name, dataType }, index) => `'${name}', ${partSql((value as ArrayValue)[index], dataType)}`,
      );
      return `NAMED_STRUCT(${fields.join(", ")})`;
    }
  }
}

function partSql(value: Value, type: DataType): string {
  return typeof value === "string" ? `'${value}'` : literalSql(value, type);
}
