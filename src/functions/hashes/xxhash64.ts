import { code } from "../../../codegen/code.js";
import { fromWords } from "../../../codegen/integers.js";
import { INT64_RANGE } from "../../../codegen/range.js";
import { XxHash64 } from "../../../runtime/scalars/digests/xxhash64.js";
import { joinWords } from "../../../runtime/scalars/numbers/bits.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { LONG } from "../../types/data-type.js";
import { bindHash } from "./hashing.js";

export const xxhash64 = scalar({
  name: "xxhash64",
  fails: "never",
  doc: "The 64-bit xxHash of the arguments, with seed 42. NULLs are skipped.",
  examples: [["xxhash64('tungsten', 74)", "4670053360370215550"]],
  parameters: { value: ANY, rest: repeated(ANY) },
  bind: (call) =>
    bindHash(call, {
      returns: LONG,
      hasher: new XxHash64(),
      result: ({ low, high }) => joinWords(low, high),
      resultInline: (hasher) => fromWords([code`${hasher}.low`, code`${hasher}.high`], INT64_RANGE),
    }),
});
