import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, type Code, invoke } from "../../../codegen/code.js";
import type { Operand } from "../../../codegen/operand.js";
import { poolReader, toView } from "../../../codegen/strings.js";

/** Code for the `JsonOutline` of a document. All the calls on one operand share it, and so one pass over the text. */
export function outlineOf(builder: CodeBuilder, document: Operand): Code {
  const { value, representation } = document;
  const outlineFor = (holder: string): Code =>
    builder.scratch("outline", { scratch: "outline" }, `outline of ${value.text} in ${holder}`);
  if (representation.kind !== "pooled") {
    return invoke(code`${outlineFor("a view")}.ofView`, toView(builder, document));
  }
  const { pool } = representation;
  return invoke(code`${outlineFor(pool.id)}.ofEntry`, poolReader(builder, pool), value);
}
