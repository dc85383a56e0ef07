/** Verbs over two DataFrames. */
import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import type { JoinTypeSyntax } from "../../sql/syntax.js";
import { invalidArgument, requireString, unexpectedArgument } from "../arguments.js";
import { Column } from "../column.js";
import type { Frame } from "../frame.js";

const JOIN_TYPES: ReadonlyMap<string, JoinTypeSyntax> = new Map([
  ["inner", "inner"],
  ["cross", "cross"],
  ["outer", "full"],
  ["full", "full"],
  ["fullouter", "full"],
  ["left", "left"],
  ["leftouter", "left"],
  ["right", "right"],
  ["rightouter", "right"],
  ["semi", "semi"],
  ["leftsemi", "semi"],
  ["anti", "anti"],
  ["leftanti", "anti"],
]);

export function requireSameSession(left: Frame, right: Frame): void {
  if (left.state !== right.state) throw invalidArgument("The two DataFrames belong to different sessions.");
}

export function joined(left: Frame, right: Frame, on: unknown, typeName: string): Frame {
  const type = JOIN_TYPES.get(requireString("The join type", typeName).toLowerCase().replaceAll("_", ""));
  if (type === undefined) {
    throw new QueryError(
      "UNSUPPORTED_JOIN_TYPE",
      `There is no join type \`${typeName}\`.${suggestion(typeName, JOIN_TYPES.keys())}`,
    );
  }
  const join = { kind: "join", type, left: left.input, right: right.input } as const;
  const parts: unknown[] = [on ?? []].flat();
  if (parts.length === 0) return left.derive(join);
  if (parts.every((part) => typeof part === "string")) return left.derive({ ...join, using: parts });
  if (!parts.every((part) => part instanceof Column)) {
    throw unexpectedArgument("The join condition", "a Column or the names of columns", on);
  }
  return left.derive({ ...join, on: parts.reduce((all, part) => all.and(part)).syntax(left.settings) });
}

export function setOperation(
  left: Frame,
  right: Frame,
  operator: "union" | "intersect" | "except",
  all: boolean,
): Frame {
  return left.derive({ kind: "setOperation", operator, all, inputs: [left.input, right.input] });
}
