import { code } from "../../../codegen/code.js";
import { fromNumber } from "../../../codegen/integers.js";
import { INT32_RANGE } from "../../../codegen/range.js";
import { Murmur3 } from "../../../runtime/scalars/digests/murmur3.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { INT } from "../../types/data-type.js";
import { bindHash } from "./hashing.js";

export const hash = scalar({
  name: "hash",
  fails: "never",
  doc: "The 32-bit Murmur3 hash of the arguments, with seed 42. NULLs are skipped.",
  examples: [["hash('tungsten', 74)", "1369558698"]],
  parameters: { value: ANY, rest: repeated(ANY) },
  bind: (call) =>
    bindHash(call, {
      returns: INT,
      hasher: new Murmur3(),
      result: (hasher) => hasher.hash,
      resultInline: (hasher) => fromNumber(code`${hasher}.hash`, INT32_RANGE),
    }),
});
