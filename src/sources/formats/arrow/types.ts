import { QueryError, unsupported } from "../../../../runtime/errors.js";
import {
  ArrayType,
  BINARY,
  BOOLEAN,
  BYTE,
  CALENDAR_INTERVAL,
  type DataType,
  DATE,
  DAY_TIME_INTERVAL,
  DecimalType,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  MapType,
  MAX_DECIMAL_PRECISION,
  NULL,
  SHORT,
  STRING,
  StructType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_MONTH_INTERVAL,
} from "../../../types/data-type.js";
import { type ArrowField, type ArrowType, isSigned, TYPE_IDS } from "./layout.js";

const INTEGERS: Readonly<Record<number, DataType>> = {
  8: BYTE,
  16: SHORT,
  32: INT,
  64: LONG,
  128: new DecimalType(20, 0),
};

export function schemaOfArrow(fields: readonly ArrowField[], typeOf = typeOfField): StructType {
  return new StructType(
    fields.map((field) => ({ name: field.name ?? "", dataType: typeOf(field, field.name), nullable: true })),
  );
}

/** A file's column of a type that we lack is described as BINARY, so that the others can be read. */
export function describedTypeOf(field: ArrowField): DataType {
  try {
    return typeOfField(field, field.name);
  } catch (error) {
    if (error instanceof QueryError) return BINARY;
    throw error;
  }
}

export function checkSupported(field: ArrowField): void {
  typeOfField(field, field.name);
}

function typeOfField(field: ArrowField, column: string): DataType {
  if (isVariant(field)) throw unsupported(`The Arrow type variant of the column \`${column}\``);
  return typeOfArrow(field.type, column);
}

/** Arrow marks one as an extension type, and Spark marks one of its parts. */
function isVariant({ type, metadata }: ArrowField): boolean {
  return (
    metadata?.get("ARROW:extension:name")?.endsWith("parquet.variant") === true ||
    (type.typeId === TYPE_IDS.struct &&
      type.children.some((part) => part.metadata?.get("variant") === "true"))
  );
}

export function typeOfArrow(type: ArrowType, column: string): DataType {
  const child = (index: number, parent = type): DataType => typeOfField(parent.children[index], column);
  switch (type.typeId) {
    case TYPE_IDS.dictionary:
      return typeOfArrow(type.dictionary, column);
    case TYPE_IDS.runEndEncoded:
      return child(1);
    case TYPE_IDS.null:
      return NULL;
    case TYPE_IDS.bool:
      return BOOLEAN;
    case TYPE_IDS.int:
      // An unsigned integer takes the next wider type.
      return INTEGERS[isSigned(type) ? type.bitWidth : 2 * type.bitWidth];
    case TYPE_IDS.float:
      return type.precision === 2 ? DOUBLE : FLOAT;
    case TYPE_IDS.decimal: {
      const { precision, scale } = type;
      if (scale >= 0 && Math.max(1, scale) <= precision && precision <= MAX_DECIMAL_PRECISION) {
        return new DecimalType(precision, scale);
      }
      throw unsupported(`The Arrow type decimal(${precision},${scale}) of the column \`${column}\``);
    }
    case TYPE_IDS.utf8:
    case TYPE_IDS.largeUtf8:
    case TYPE_IDS.utf8View:
      return STRING;
    case TYPE_IDS.binary:
    case TYPE_IDS.largeBinary:
    case TYPE_IDS.binaryView:
    case TYPE_IDS.fixedSizeBinary:
      return BINARY;
    case TYPE_IDS.date:
      return DATE;
    case TYPE_IDS.timestamp:
      return type.timezone ? TIMESTAMP : TIMESTAMP_NTZ;
    case TYPE_IDS.duration:
      return DAY_TIME_INTERVAL;
    case TYPE_IDS.interval:
      return type.unit === 0 ? YEAR_MONTH_INTERVAL : CALENDAR_INTERVAL;
    case TYPE_IDS.list:
    case TYPE_IDS.largeList:
    case TYPE_IDS.fixedSizeList:
    case TYPE_IDS.listView:
    case TYPE_IDS.largeListView:
      return new ArrayType(child(0));
    case TYPE_IDS.map:
      return new MapType(child(0, type.children[0].type), child(1, type.children[0].type));
    case TYPE_IDS.struct:
      return schemaOfArrow(type.children);
    default: {
      const name = Object.entries(TYPE_IDS).find(([, id]) => id === type.typeId)?.[0] ?? type.typeId;
      throw unsupported(`The Arrow type ${name} of the column \`${column}\``);
    }
  }
}
