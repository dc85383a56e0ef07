import { XxHash64 } from "../../../runtime/scalars/digests/xxhash64.js";
import type { Value } from "../../../runtime/values.js";
import { LONG } from "../../types/data-type.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { argumentFeederFor } from "./feeders.js";

export const xxhash64 = scalar({
  name: "xxhash64",
  doc: "The 64-bit xxHash of the arguments, with seed 42. NULLs are skipped.",
  examples: [["xxhash64('tungsten', 74)", "4670053360370215550"]],
  parameters: { value: ANY, rest: repeated(ANY) },
  bind(call) {
    const feed = argumentFeederFor(call);
    return {
      returns: LONG,
      acceptsNulls: true,
      evaluate(...args: Value[]) {
        const hasher = new XxHash64();
        feed(hasher, args);
        return hasher.hash.toBigInt();
      },
    };
  },
});
