import { type Code, code } from "../../../codegen/code.js";
import { poolReader } from "../../../codegen/operand.js";
import type { InlineSite } from "../../expressions/declaration.js";

/** Where the UTF-8 of a string lies. */
interface ByteSpan {
  /** A `ByteText`. */
  readonly text: Code;
  readonly start: Code;
  readonly end: Code;
}

/** The bytes of the first operand, if it is still in its pool: reading them there makes no JavaScript string. */
export function pooledBytes({
  builder,
  operands: [{ value, representation }],
}: InlineSite): ByteSpan | undefined {
  if (representation.kind !== "pooled") return undefined;
  const reader = poolReader(builder, representation.pool);
  const entry = builder.reusable("entry", value);
  return {
    text: reader,
    start: code`(${reader}.offsets[${entry}] | 0)`,
    end: code`(${reader}.offsets[${entry} + 1] | 0)`,
  };
}
