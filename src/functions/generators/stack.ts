import { checkArrayLength } from "../../../runtime/scalars/collections/limits.js";
import type { Value } from "../../../runtime/values.js";
import type { DataType, StructField } from "../../types/data-type.js";
import { sameType } from "../../types/type-traits.js";
import { listTypes, mismatch, requirePositiveConstant, unexpectedType } from "../collections/checks.js";
import { mergedType } from "../conditionals/merged-type.js";
import { generator } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { rowsOf } from "./explode.js";

function columnOf(cellTypes: readonly DataType[], column: number, width: number): StructField {
  const types = cellTypes.filter((type, index) => index % width === column && type.kind !== "null");
  if (!types.every((type) => sameType(type, types[0]))) {
    throw mismatch(
      "STACK_COLUMN_DIFF_TYPES",
      `The values in column ${column + 1} of \`stack\` must have one type, not ${listTypes(types)}.`,
    );
  }
  return { name: `col${column}`, dataType: mergedType(types), nullable: true };
}

export const stack = generator({
  name: "stack",
  doc: "Lays the values out in `rowCount` rows, left to right, and pads the end with NULLs.",
  examples: [["stack(2, 'x', 8, 'y')", "x\t8\ny\tNULL"]],
  parameters: { rowCount: ANY, value: ANY, values: repeated(ANY) },
  bind(call) {
    const [countType, ...cellTypes] = call.types;
    if (countType.kind !== "int") throw unexpectedType(call.name, 0, "INT", countType);
    const rowCount = requirePositiveConstant(call, 0);
    const width = Math.ceil(cellTypes.length / rowCount);
    const fields = Array.from({ length: width }, (_, column) => columnOf(cellTypes, column, width));
    const padding = fields.map(() => null);
    return {
      returns: rowsOf(fields),
      acceptsNulls: true,
      evaluate(_rowCount: number, ...cells: Value[]) {
        checkArrayLength(rowCount, "stack");
        const rows = new Array<Value>(rowCount).fill(padding);
        for (let row = 0; row * width < cells.length; row++) {
          rows[row] = fields.map((_, column) => cells[row * width + column] ?? null);
        }
        return rows;
      },
    };
  },
});
