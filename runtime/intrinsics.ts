import * as bits from "./bits.js";
import { entryEquals, stringAt } from "./columns/string-pool.js";
import { internalError, locate, type Origin } from "./errors.js";
import { compareStrings, compareValues, equalityKey } from "./ordering.js";

/** Inline code only detects a failure. The interpreter's function words it, so both paths say the same. */
function raise(
  origin: Origin | undefined,
  evaluate: (...args: unknown[]) => unknown,
  ...args: unknown[]
): never {
  try {
    evaluate(...args);
  } catch (error) {
    throw locate(error, origin);
  }
  throw internalError("Generated code found an error where the interpreter finds none.");
}

/** What generated code knows as `runtime`. Anything else reaches it through its references. */
export const intrinsics = Object.freeze({
  ...bits,
  compareStrings,
  compareValues,
  entryEquals,
  equalityKey,
  locate,
  raise,
  stringAt,
});
