import type { DataType } from "../data-type.js";
import { childTypesOf, isNested } from "../type-traits.js";
import { nameSql } from "./quoting.js";

/** Unlike `simpleString()`, this reads back whatever the fields are called. */
export function typeDdl(type: DataType): string {
  if (type.kind === "struct") {
    return `struct<${type.fields.map(({ name, dataType }) => `${nameSql([name])}: ${typeDdl(dataType)}`).join(", ")}>`;
  }
  return isNested(type) ? `${type.kind}<${childTypesOf(type).map(typeDdl).join(", ")}>` : type.simpleString();
}
