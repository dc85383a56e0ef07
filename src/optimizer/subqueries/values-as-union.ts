import { Alias } from "../../expressions/attribute.js";
import { ONE_ROW, type Values } from "../../plans/leaves.js";
import { Project } from "../../plans/operators.js";
import { Union } from "../../plans/set-operations.js";

/** VALUES as operators that have an input, for rows that read more than constants. */
export function valuesAsUnion({ rows, output }: Values): Union {
  const selects = rows.map((row) => {
    const columns = row.map((value, index) => new Alias(value, output[index].name));
    return new Project(columns, ONE_ROW);
  });
  return new Union(selects, output);
}
