/**
 * A statement with its parameters. They travel as data, but Spark 4.1 then pastes each into the text as a literal,
 * and not always faithfully. What it would spoil goes in a harmless form, which a cast around the marker turns back.
 */
import { formatIsoTimestamp } from "../../../runtime/scalars/datetime/iso-format.js";
import { fromWallClock, toWallClock } from "../../../runtime/scalars/datetime/timestamps.js";
import { UTC, type Zone } from "../../../runtime/scalars/datetime/zones.js";
import type { ArrayValue, MapValue, Value } from "../../../runtime/values.js";
import { textFormatter } from "../../functions/casts/to-text.js";
import { sessionZone } from "../../types/session-zone.js";
import { splitName } from "../../sql/parser.js";
import { ArrayType, type DataType, MapType, STRING, StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { tokenize } from "../../types/text/lexer.js";
import { containsType, isNested } from "../../types/type-traits.js";
import type { SqlParameters } from "../backend.js";
import { typeDdl } from "../../types/text/type-ddl.js";
import { literalMessage } from "./data-types.js";
import type { Message } from "./messages.js";

type Key = SqlParameters["keys"][number];

export function sqlMessage(text: string, { keys, lookup }: SqlParameters, settings: Settings): Message {
  if (keys.length === 0) return { text };
  const casts = new Map<Key, DataType>();
  const entries = keys.flatMap((key) => {
    const constant = lookup(key);
    if (constant === undefined) return [];
    const { value, dataType: type } = constant;
    const isFragile =
      containsType(type, hasFragileType) || hasRepeatedTime(value, type, sessionZone(settings));
    if (isFragile) casts.set(key, type);
    const literal = isFragile
      ? literalMessage(harmlessValue(value, type, settings), harmlessType(type))
      : literalMessage(value, type);
    return [[key, { literal }] as const];
  });
  const guarded = withGuardedMarkers(text, casts);
  if (typeof keys[0] === "string") return { text: guarded, named: Object.fromEntries(entries) };
  // Past a gap, values would bind to the wrong markers.
  return {
    text: guarded,
    positional: entries.filter(([key], index) => key === index).map(([, value]) => value),
  };
}

/** A space keeps a literal from merging with its neighbour: `1-:n` would start a comment if n is negative. */
function withGuardedMarkers(text: string, casts: ReadonlyMap<Key, DataType>): string {
  const tokens = tokenize(text);
  let result = "";
  let copied = 0;
  let position = 0;
  for (const [index, { key, start }] of tokens.entries()) {
    const isNamed = key === ":" && ["word", "quoted"].includes(tokens[index + 1].kind);
    if (!isNamed && key !== "?") continue;
    const { text: name, end } = tokens[index + Number(isNamed)];
    const type = casts.get(isNamed ? splitName(name)[0] : position++);
    const marker = text.slice(start, end);
    result += text.slice(copied, start);
    if (/[\w-]$/.test(text.charAt(start - 1))) result += " ";
    result += type === undefined ? marker : `CAST(${marker} AS ${typeDdl(type)})`;
    if (/\w/.test(text.charAt(end))) result += " ";
    copied = end;
  }
  return result + text.slice(copied);
}

/** Spark does not escape the names of fields, and writes calendar intervals that it cannot read. */
function hasFragileType(type: DataType): boolean {
  if (type.kind === "struct") return type.fields.some(({ name }) => /['`\\]/.test(name));
  return type.kind === "calendar_interval";
}

/** Spark writes a timestamp without its offset, which loses the second pass through the hour when clocks go back. */
function hasRepeatedTime(value: Value, type: DataType, zone: Zone): boolean {
  if (value === null) return false;
  const inAny = (items: ArrayValue, itemType: DataType): boolean =>
    items.some((item) => hasRepeatedTime(item, itemType, zone));
  if (type.kind === "timestamp") return fromWallClock(toWallClock(value as bigint, zone), zone) !== value;
  if (!isNested(type)) return false;
  switch (type.kind) {
    case "array":
      return inAny(value as ArrayValue, type.elementType);
    case "map":
      return (
        inAny((value as MapValue).keys, type.keyType) || inAny((value as MapValue).values, type.valueType)
      );
    case "struct":
      return type.fields.some(({ dataType }, index) =>
        hasRepeatedTime((value as ArrayValue)[index], dataType, zone),
      );
  }
}

function harmlessType(type: DataType): DataType {
  if (type.kind === "timestamp" || type.kind === "calendar_interval") return STRING;
  if (!isNested(type)) return type;
  switch (type.kind) {
    case "array":
      return new ArrayType(harmlessType(type.elementType));
    case "map":
      return new MapType(harmlessType(type.keyType), harmlessType(type.valueType));
    case "struct":
      return new StructType(
        type.fields.map((field, index) => ({
          ...field,
          name: `_${index}`,
          dataType: harmlessType(field.dataType),
        })),
      );
  }
}

function harmlessValue(value: Value, type: DataType, settings: Settings): Value {
  if (value === null) return null;
  const each = (items: ArrayValue, itemType: DataType): ArrayValue =>
    items.map((item) => harmlessValue(item, itemType, settings));
  if (type.kind === "timestamp") return formatIsoTimestamp(value as bigint, UTC);
  if (type.kind === "calendar_interval") return textFormatter(type, settings, "cast")(value);
  if (!isNested(type)) return value;
  switch (type.kind) {
    case "array":
      return each(value as ArrayValue, type.elementType);
    case "map":
      return {
        keys: each((value as MapValue).keys, type.keyType),
        values: each((value as MapValue).values, type.valueType),
      };
    case "struct":
      return type.fields.map(({ dataType }, index) =>
        harmlessValue((value as ArrayValue)[index], dataType, settings),
      );
  }
}
