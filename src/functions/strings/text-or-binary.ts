import { BINARY, STRING } from "../../types/data-type.js";
import { castTo } from "../casts/cast.js";
import type { Signature } from "../../expressions/declaration.js";
import { oneOf } from "../../expressions/parameters.js";

export const TEXT_OR_BINARY = oneOf(STRING, BINARY);

/** The arguments at these positions stay BINARY only if all of them are. */
export function textUnlessAllBinary(positions: readonly number[]): NonNullable<Signature["coerce"]> {
  return (args, settings) => {
    if (args.every((arg, index) => !positions.includes(index) || arg.dataType.kind === "binary")) return args;
    return args.map((arg, index) =>
      positions.includes(index) && arg.dataType.kind === "binary" ? castTo(arg, STRING, settings) : arg,
    );
  };
}
