/** The functions that are named after a type, and cast to it. */
import {
  BINARY,
  BOOLEAN,
  BYTE,
  type DataType,
  DATE,
  DecimalType,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  SHORT,
  STRING,
  TIMESTAMP,
} from "../../types/data-type.js";
import { typeSql } from "../../types/type-traits.js";
import { type RewriteDeclaration, rewritten } from "../../expressions/declaration.js";
import { ANY } from "../../expressions/parameters.js";
import { explicitCast } from "./cast.js";

function castFunction(name: string, type: DataType, argument: string, result: string): RewriteDeclaration {
  return rewritten({
    name,
    doc: `The value cast to ${typeSql(type)}.`,
    examples: [[`${name}(${argument})`, result]],
    parameters: { value: ANY },
    format: ([value]) => value,
    rewrite: ([value], settings) => explicitCast(value, type, settings),
  });
}

export const asBoolean = castFunction("boolean", BOOLEAN, "'yes'", "true");
export const asTinyint = castFunction("tinyint", BYTE, "'12'", "12");
export const asSmallint = castFunction("smallint", SHORT, "true", "1");
export const asInt = castFunction("int", INT, "-2.9", "-2");
export const asBigint = castFunction("bigint", LONG, "1e10", "10000000000");
export const asFloat = castFunction("float", FLOAT, "1 / 3", "0.33333334");
export const asDouble = castFunction("double", DOUBLE, "'-inf'", "-Infinity");
export const asDecimal = castFunction("decimal", new DecimalType(10, 0), "2.5", "3");
export const asString = castFunction("string", STRING, "1e7", "1.0E7");
export const asBinary = castFunction("binary", BINARY, "'ore'", "ore");
export const asDate = castFunction("date", DATE, "'2024-2-9'", "2024-02-09");
export const asTimestamp = castFunction("timestamp", TIMESTAMP, "60", "1970-01-01 00:01:00");
