import { hexPairs } from "../../../runtime/scalars/numbers/radix.js";
import { claimElements } from "../../../runtime/scheduling/heap.js";
import { formatDecimal, formatDecimalScientific } from "../../../runtime/scalars/numbers/decimal.js";
import { formatDouble, formatFloat } from "../../../runtime/scalars/numbers/float-text.js";
import { decodeUtf8 } from "../../../runtime/utf8.js";
import type { ArrayValue, MapValue, NonNullValue, Value } from "../../../runtime/values.js";
import type { DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { childTypesOf, isNested, isTemporal, type NestedType } from "../../types/type-traits.js";
import { datetimeFormatter } from "../../types/text/datetime-text.js";

/** As CAST to STRING gives it, as the spark-sql shell prints it, or as `show()` does. */
type TextStyle = "cast" | "shell" | "show";

type Formatter = (value: NonNullValue) => string;

export function textFormatter(type: DataType, settings: Settings, style: TextStyle): Formatter {
  if (isNested(type)) return nestedFormatter(type, settings, style);
  if (isTemporal(type)) return datetimeFormatter(type, settings, style) as Formatter;
  switch (type.kind) {
    case "null":
    case "boolean":
    case "byte":
    case "short":
    case "int":
    case "long":
    case "string":
      return String;
    case "float":
      return formatFloat as Formatter;
    case "double":
      return formatDouble as Formatter;
    case "decimal": {
      const format = style === "cast" && !settings.ansi ? formatDecimalScientific : formatDecimal;
      return (value) => format(value as bigint, type.scale);
    }
    case "binary":
      return style === "show"
        ? (value) => `[${hexPairs(value as Uint8Array).join(" ")}]`
        : (value) => decodeUtf8(value as Uint8Array);
  }
}

function nestedFormatter(type: NestedType, settings: Settings, style: TextStyle): Formatter {
  const isShell = style === "shell";
  const separator = isShell ? "," : ", ";
  const parts = childTypesOf(type).map((child) => elementFormatter(child, settings, style));
  switch (type.kind) {
    case "array":
      return (value) => {
        claimElements((value as ArrayValue).length, "The text of an array");
        return `[${(value as ArrayValue).map(parts[0]).join(separator)}]`;
      };
    case "map":
      return (value) => {
        const { keys, values } = value as MapValue;
        const arrow = isShell ? ":" : " -> ";
        const entries = keys.map((key, index) => parts[0](key) + arrow + parts[1](values[index]));
        return `{${(isShell ? entries.sort() : entries).join(separator)}}`;
      };
    case "struct": {
      const labels = type.fields.map(({ name }) => (isShell ? `"${name}":` : ""));
      return (value) =>
        `{${(value as ArrayValue).map((field, index) => labels[index] + parts[index](field)).join(separator)}}`;
    }
  }
}

function elementFormatter(type: DataType, settings: Settings, style: TextStyle): (value: Value) => string {
  const format = textFormatter(type, settings, style);
  const quote = style === "shell" && type.kind === "string" ? '"' : "";
  const nullText = style === "show" ? "NULL" : "null";
  return (value) => (value === null ? nullText : quote + format(value) + quote);
}
