/** Reads a document straight into values of a type, keeping as much as fits. */
import { doubleOfJson, textOfValue } from "../../../runtime/scalars/formats/json-copy.js";
import { JsonNumber } from "../../../runtime/scalars/formats/json-parse.js";
import { ARRAY, NULL_WORD, OBJECT } from "../../../runtime/scalars/formats/json-bytes.js";
import { JsonReader, type JsonScalar } from "../../../runtime/scalars/formats/json-reader.js";
import type { Value } from "../../../runtime/values.js";
import type { ArrayType, DataType, MapType, StructType, TypeIn } from "../../types/data-type.js";
import {
  isFloating,
  isNested,
  isTemporal,
  type NumericType,
  type TemporalType,
} from "../../types/type-traits.js";
import { fieldParser } from "./field-parsers.js";
import { jsonConverter } from "./json-values.js";
import type { FormatOptions } from "./options.js";

/** Consumes a value, and gives undefined if it does not fit. */
type Decode = (reader: JsonReader) => Value | undefined;

const INFINITIES = /^(\+Infinity|[+-]INF)$/;

export function readerFor(options: FormatOptions): JsonReader {
  return new JsonReader({
    singleQuotes: options.flag("allowSingleQuotes", true),
    controlCharacters: options.flag("allowUnquotedControlChars"),
    comments: options.flag("allowComments"),
    unquotedNames: options.flag("allowUnquotedFieldNames"),
    leadingZeros: options.flag("allowNumericLeadingZeros"),
    anyEscape: options.flag("allowBackslashEscapingAnyCharacter"),
    nonFiniteNumbers: options.flag("allowNonNumericNumbers", true),
  });
}

function misfit(reader: JsonReader): undefined {
  reader.skipValue();
  return undefined;
}

/** A field that does not fit becomes NULL, but an element or a map's value spoils its whole collection. */
export class JsonDecoder {
  /** Whether the last document had a field that did not fit. */
  lostField = false;
  private readonly root: Decode;

  constructor(
    type: DataType,
    private readonly options: FormatOptions,
  ) {
    const decode = this.presentDecoder(type);
    if (type.kind !== "array" || type.elementType.kind !== "struct") {
      this.root = decode;
      return;
    }
    // A lone object counts as an array of one.
    const element = this.presentDecoder(type.elementType);
    this.root = (reader) => (reader.peek() === OBJECT ? [element(reader) ?? null] : decode(reader));
  }

  decode(reader: JsonReader): Value | undefined {
    this.lostField = false;
    return this.root(reader);
  }

  private decoder(type: DataType): Decode {
    const decode = this.presentDecoder(type);
    return (reader) => (reader.peek() === NULL_WORD ? (reader.scalar() as null) : decode(reader));
  }

  private presentDecoder(type: DataType): Decode {
    if (type.kind === "string") return textOfValue;
    if (type.kind === "null") return (reader) => misfit(reader) ?? null;
    if (!isNested(type)) return scalarDecoder(type, this.options);
    switch (type.kind) {
      case "struct":
        return this.structDecoder(type);
      case "array":
        return this.arrayDecoder(type);
      case "map":
        return this.mapDecoder(type);
    }
  }

  private structDecoder({ fields }: StructType): Decode {
    const members = new Map(
      fields.map(({ name, dataType }, index) => [name, { index, decode: this.decoder(dataType) }]),
    );
    return (reader) => {
      if (reader.peek() !== OBJECT) return misfit(reader);
      const row = fields.map((): Value => null);
      for (let more = reader.enter(); more; more = reader.advance(OBJECT)) {
        const member = members.get(reader.name());
        if (member === undefined) {
          reader.skipValue();
          continue;
        }
        const value = member.decode(reader);
        if (value === undefined) this.lostField = true;
        else row[member.index] = value;
      }
      return row;
    };
  }

  private arrayDecoder({ elementType }: ArrayType): Decode {
    const decode = this.decoder(elementType);
    return (reader) => {
      if (reader.peek() !== ARRAY) return misfit(reader);
      const elements: (Value | undefined)[] = [];
      for (let more = reader.enter(); more; more = reader.advance(ARRAY)) elements.push(decode(reader));
      return elements.includes(undefined) ? undefined : (elements as Value[]);
    };
  }

  private mapDecoder({ valueType }: MapType): Decode {
    const decode = this.decoder(valueType);
    return (reader) => {
      if (reader.peek() !== OBJECT) return misfit(reader);
      const keys: string[] = [];
      const values: (Value | undefined)[] = [];
      for (let more = reader.enter(); more; more = reader.advance(OBJECT)) {
        keys.push(reader.name());
        values.push(decode(reader));
      }
      return values.includes(undefined) ? undefined : { keys, values: values as Value[] };
    };
  }
}

/** The types whose JSON is never an object or an array. */
type ScalarType = NumericType | TemporalType | TypeIn<"boolean" | "binary">;

function scalarDecoder(type: ScalarType, options: FormatOptions): Decode {
  const convert = scalarConverter(type, options);
  return (reader) =>
    reader.peek() === OBJECT || reader.peek() === ARRAY ? misfit(reader) : convert(reader.scalar());
}

function scalarConverter(type: ScalarType, options: FormatOptions): (json: JsonScalar) => Value | undefined {
  const convert = jsonConverter(type, options.datetimes);
  if (type.kind === "byte") return byteOf;
  if (isFloating(type)) {
    const allowsWords = options.flag("allowNonNumericNumbers", true);
    return (json) => {
      if (typeof json === "string" && !allowsWords) return undefined;
      const text = json instanceof JsonNumber ? json.text : String(json);
      return INFINITIES.test(text) ? doubleOfJson(new JsonNumber(text)) : convert(json);
    };
  }
  if (type.kind !== "decimal" && !isTemporal(type)) return convert;
  const parse = fieldParser(type, options);
  return (json) => (typeof json === "string" ? (parse(json) ?? undefined) : convert(json));
}

/** Spark takes unsigned bytes too, and wraps them. */
function byteOf(json: JsonScalar): number | undefined {
  const number = json instanceof JsonNumber && json.isInteger ? Number(json.text) : NaN;
  return number >= -0x80 && number <= 0xff ? (number << 24) >> 24 : undefined;
}
