import { QueryError } from "../../../runtime/errors.js";
import { INT, LONG } from "../../types/data-type.js";
import type { CallSite, Signature } from "../../expressions/declaration.js";
import { exactly, oneOf, optional } from "../../expressions/parameters.js";
import { countsAsConstant } from "../../expressions/constants.js";

export const SEED = optional(exactly(oneOf(INT, LONG)));

/** For a function whose only argument is its seed. */
export const requireFoldableSeed: NonNullable<Signature["coerce"]> = (args, _, name) => {
  if (args.every(countsAsConstant)) return args;
  throw new QueryError(
    "SEED_EXPRESSION_IS_UNFOLDABLE",
    `The seed of \`${name}\` must be a constant, not ${args[0].sql()}.`,
  );
};

export function randomSeed(): bigint {
  return BigInt(Math.floor(Math.random() * 2 ** 53));
}

/** The seed at this position, or a random one if it was left out. */
export function seedOf(call: CallSite, index: number): bigint {
  if (index >= call.types.length) return randomSeed();
  return BigInt((call.requireConstant(index) ?? 0) as number | bigint);
}
