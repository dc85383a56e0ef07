import type { Hasher } from "../../../runtime/scalars/digests/hasher.js";
import {
  feedBytes,
  feedDouble,
  feedFloat,
  feedInt,
  feedInterval,
  feedLong,
  feedString,
  feedWideInteger,
} from "../../../runtime/scalars/digests/values.js";
import type { ArrayValue, MapValue, Value } from "../../../runtime/values.js";
import type { DataType } from "../../types/data-type.js";

/** Adds a value to a hash. A NULL leaves the hash as it is. */
type Feeder = (hasher: Hasher, value: Value) => void;

const MAX_LONG_PRECISION = 18;

export function feederFor(type: DataType): Feeder {
  const feed = presentFeederFor(type);
  return (hasher, value) => {
    if (value !== null) feed(hasher, value as never);
  };
}

function rowFeederFor(types: readonly DataType[]): (hasher: Hasher, row: ArrayValue) => void {
  const feeders = types.map(feederFor);
  return (hasher, row) => feeders.forEach((feed, index) => feed(hasher, row[index]));
}

export function presentFeederFor(type: DataType): (hasher: Hasher, value: never) => void {
  switch (type.kind) {
    case "null":
    case "boolean":
    case "byte":
    case "short":
    case "int":
    case "date":
    case "year_month_interval":
      return feedInt;
    case "long":
    case "timestamp":
    case "timestamp_ntz":
    case "day_time_interval":
      return feedLong;
    case "float":
      return feedFloat;
    case "double":
      return feedDouble;
    case "decimal":
      return type.precision <= MAX_LONG_PRECISION ? feedLong : feedWideInteger;
    case "string":
      return feedString;
    case "binary":
      return feedBytes;
    case "calendar_interval":
      return feedInterval;
    case "struct":
      return rowFeederFor(type.fields.map((field) => field.dataType));
    case "array": {
      const feedElement = feederFor(type.elementType);
      return (hasher, array: ArrayValue) => array.forEach((element) => feedElement(hasher, element));
    }
    case "map": {
      const feedEntry = rowFeederFor([type.keyType, type.valueType]);
      return (hasher, { keys, values }: MapValue) =>
        keys.forEach((key, index) => feedEntry(hasher, [key, values[index]]));
    }
  }
}
