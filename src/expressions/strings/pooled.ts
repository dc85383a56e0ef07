import { type Code, code } from "../../../codegen/code.js";
import type { InlineSite } from "../declaration.js";

/** Where the UTF-8 of a string lies. */
export interface ByteSpan {
  readonly bytes: Code;
  readonly start: Code;
  readonly end: Code;
}

/** The bytes of the first operand, if it is still in its pool: reading them there makes no JavaScript string. */
export function pooledBytes({
  builder,
  operands: [{ value, representation }],
}: InlineSite): ByteSpan | undefined {
  if (representation.kind !== "pooled") return undefined;
  const pool = builder.reference("pool", representation.pool);
  const entry = builder.reusable("entry", value);
  return {
    bytes: code`${pool}.bytes`,
    start: code`(${pool}.offsets[${entry}] | 0)`,
    end: code`(${pool}.offsets[${entry} + 1] | 0)`,
  };
}
