import { Murmur3 } from "../../../runtime/scalars/digests/murmur3.js";
import type { Value } from "../../../runtime/values.js";
import { INT } from "../../types/data-type.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { argumentFeederFor } from "./feeders.js";

export const hash = scalar({
  name: "hash",
  doc: "The 32-bit Murmur3 hash of the arguments, with seed 42. NULLs are skipped.",
  examples: [["hash('tungsten', 74)", "1369558698"]],
  parameters: { value: ANY, rest: repeated(ANY) },
  bind(call) {
    const feed = argumentFeederFor(call);
    return {
      returns: INT,
      acceptsNulls: true,
      evaluate(...args: Value[]) {
        const hasher = new Murmur3();
        feed(hasher, args);
        return hasher.hash;
      },
    };
  },
});
