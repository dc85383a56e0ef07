import { requireString } from "../arguments.js";
import { columnList, syntaxOfAll } from "../column.js";
import type { Frame } from "../frame.js";
import { referenceTo, withoutAlias } from "../../sql/syntax-builders.js";

/** Without `values`, every column that is not among the `ids` is one. */
export function unpivoted(
  frame: Frame,
  ids: unknown,
  values: unknown,
  nameColumn: unknown,
  valueColumn: unknown,
): Frame {
  const { settings } = frame;
  const idSyntax = syntaxOfAll(columnList([ids]), settings);
  const kept = new Set(frame.select(idSyntax).analyzed.plan.references);
  const valueSyntax =
    values === null
      ? frame.attributes.filter(({ id }) => !kept.has(id)).map(referenceTo)
      : syntaxOfAll(columnList([values]), settings);
  return frame.derive({
    kind: "unpivot",
    input: frame.input,
    includeNulls: true,
    ids: idSyntax,
    groups: valueSyntax.map((value) => ({
      columns: [withoutAlias(value)],
      label: value.kind === "alias" ? value.names[0] : undefined,
    })),
    nameColumn: requireString("The name of the variable column", nameColumn),
    valueNames: [requireString("The name of the value column", valueColumn)],
  });
}
