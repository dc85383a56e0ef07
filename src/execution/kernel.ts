import type { Batch, Vector } from "../../runtime/columns/vector.js";
import { unsupported } from "../../runtime/errors.js";
import type { Attribute } from "../expressions/attribute.js";
import type { Expression } from "../expressions/expression.js";
import type { Engine } from "./engine.js";

export interface Kernel {
  (batch: Batch): Vector;
  /** The code for the latest batch; before any, for columns about which only the types are known. */
  readonly source: string;
}

export function compileKernel(
  _expression: Expression,
  _attributes: readonly Attribute[],
  _engine: Engine,
): Kernel {
  throw unsupported("Compiling an expression");
}
