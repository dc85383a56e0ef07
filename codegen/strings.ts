/** Strings in generated code are views of UTF-8 bytes. See `StringView`. */
import type { StringPool } from "../runtime/columns/string-pool.js";
import type { CodeBuilder } from "./builder.js";
import { code, type Code, invoke, term, TRUE } from "./code.js";
import type { Operand } from "./operand.js";

/** A name for a view that nothing else in the code uses: one for a result, or one that holds a constant. */
export function newView(builder: CodeBuilder, text = "", hint = "view"): Code {
  return builder.scratch(hint, { scratch: "view", text });
}

/** A name for the pool's `PoolReader`. */
export function poolReader(builder: CodeBuilder, pool: StringPool): Code {
  return builder.derivedReference("reader", code`runtime.readerOf`, pool);
}

export const EMPTY_VIEW: Code = code`runtime.emptyView`;

/** A STRING operand's bytes. */
export function toView(builder: CodeBuilder, operand: Operand): Code {
  const { value, isNull, representation, asView } = operand;
  if (isNull === TRUE) return EMPTY_VIEW;
  if (representation.kind === "view") return value;
  if (asView !== undefined) return asView();
  if (representation.kind === "pooled") {
    return code`${newView(builder)}.entry(${poolReader(builder, representation.pool)}, ${value})`;
  }
  return invoke(code`${newView(builder)}.setString`, term`${value} ?? ""`);
}

/**
 * A condition that tells whether a stored string holds `part`, more quickly than a look at each string. For a
 * computed string, or an empty part, there is none.
 */
export function containsInPool(
  builder: CodeBuilder,
  { value, representation }: Operand,
  part: string,
): Code | undefined {
  if (representation.kind !== "pooled" || part === "") return undefined;
  const search = builder.scratch("search", { scratch: "search", text: part });
  return term`${invoke(code`${search}.answerAt`, poolReader(builder, representation.pool), value)} !== 0`;
}

/** A BINARY operand's bytes. */
export function binaryToView(builder: CodeBuilder, { value, asView }: Operand): Code {
  return asView?.() ?? invoke(code`${newView(builder)}.setBytes`, value);
}

/** Whether the operand is a string whose bytes are at hand. */
export function isInBytes({ representation: { kind } }: Operand): boolean {
  return kind === "view" || kind === "pooled";
}
