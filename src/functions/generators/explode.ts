import type { CodeBuilder } from "../../../codegen/builder.js";
import type { Operand } from "../../../codegen/operand.js";
import type { ArrayValue, MapValue } from "../../../runtime/values.js";
import { type CallSite, type GeneratedRows, generator } from "../../expressions/declaration.js";
import { ANY } from "../../expressions/parameters.js";
import { ArrayType, type DataType, INT, type StructField, StructType } from "../../types/data-type.js";
import { unexpectedType } from "../collections/checks.js";
import { asCount, elementsOf, partsOfCollection, structFieldOf } from "../collections/elements.js";
import { entriesOf, entryFields } from "../collections/maps.js";

export function rowsOf(fields: readonly StructField[]): DataType {
  return new ArrayType(new StructType(fields), false);
}

function elementFields({ name, types: [type] }: CallSite): StructField[] {
  if (type.kind === "array") {
    return [{ name: "col", dataType: type.elementType, nullable: type.containsNull }];
  }
  if (type.kind !== "map") throw unexpectedType(name, 0, "an ARRAY or a MAP", type);
  return entryFields(type);
}

function unnestCollection(builder: CodeBuilder, collection: Operand, type: DataType): GeneratedRows {
  const parts = partsOfCollection(builder, collection, type);
  return { count: parts[0].length, field: (row, position) => parts[position].at(row) };
}

/** The rows of an array of structs. */
export function unnestStructs(builder: CodeBuilder, array: Operand, type: ArrayType): GeneratedRows {
  const structs = elementsOf(builder, array, type);
  return {
    count: structs.length,
    field: (row, position) =>
      structFieldOf(builder, structs.at(row), type.elementType as StructType, position),
  };
}

export const explode = generator({
  name: "explode",
  aliases: ["explode_outer"],
  doc: "Makes a row of each element of an array or entry of a map. Where there are none, `explode_outer` makes one row of NULLs.",
  examples: [
    ["explode(array('x', 'y'))", "x\ny"],
    ["explode(map('x', 8))", "x\t8"],
  ],
  parameters: { collection: ANY },
  bind: (call) => ({
    returns: rowsOf(elementFields(call)),
    unnest: (builder, collection) => unnestCollection(builder, collection, call.types[0]),
    evaluate:
      call.types[0].kind === "array"
        ? (elements: ArrayValue) => elements.map((element) => [element])
        : entriesOf,
  }),
});

export const posexplode = generator({
  name: "posexplode",
  aliases: ["posexplode_outer"],
  doc: "Like `explode`, with each element's position, from 0, in a first column.",
  examples: [["posexplode(array('x', 'y'))", "0\tx\n1\ty"]],
  parameters: { collection: ANY },
  bind: (call) => ({
    returns: rowsOf([{ name: "pos", dataType: INT, nullable: false }, ...elementFields(call)]),
    unnest(builder, collection) {
      const { count, field } = unnestCollection(builder, collection, call.types[0]);
      return { count, field: (row, position) => (position === 0 ? asCount(row) : field(row, position - 1)) };
    },
    evaluate:
      call.types[0].kind === "array"
        ? (elements: ArrayValue) => elements.map((element, index) => [index, element])
        : ({ keys, values }: MapValue) => keys.map((key, index) => [index, key, values[index]]),
  }),
});

export const inline = generator({
  name: "inline",
  aliases: ["inline_outer"],
  doc: "Makes a row of each struct in an array. Where there are none, `inline_outer` makes one row of NULLs.",
  examples: [["inline(array(struct('x', 8), struct('y', 9)))", "x\t8\ny\t9"]],
  parameters: { input: ANY },
  bind({ name, types: [type] }) {
    if (type.kind !== "array" || type.elementType.kind !== "struct") {
      throw unexpectedType(name, 0, "an ARRAY of STRUCTs", type);
    }
    const { fields } = type.elementType;
    const nullRow = fields.map(() => null);
    return {
      returns: rowsOf(fields.map((field) => ({ ...field, nullable: field.nullable || type.containsNull }))),
      evaluate: (structs: ArrayValue) => structs.map((struct) => struct ?? nullRow),
      unnest: (builder, structs) => unnestStructs(builder, structs, type),
    };
  },
});
