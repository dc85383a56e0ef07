/** Functions that give each row a value of its own. */
import { QueryError } from "../../../runtime/errors.js";
import { MersenneTwister } from "../../../runtime/scalars/numbers/mersenne-twister.js";
import { XorShiftRandom } from "../../../runtime/scalars/numbers/random.js";
import { randomText, randomUuid, writeRandomUuid } from "../../../runtime/scalars/strings/random-text.js";
import type { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import { INT, LONG, STRING } from "../../types/data-type.js";
import { scalar } from "../../expressions/declaration.js";
import { requireFoldableSeed, SEED, seedOf } from "../math/seeds.js";

export const uuid = scalar({
  name: "uuid",
  doc: "A random UUID, which is not fit to be a secret. A seed gives those that Spark draws in its first partition.",
  examples: [["length(uuid()), uuid(1)", "36\t1ced31d7-59ef-4bbc-aaf6-d506ef49e4d2"]],
  parameters: { seed: SEED },
  volatility: "row",
  coerce: requireFoldableSeed,
  format: () => "uuid()",
  bind(call) {
    const random = new MersenneTwister(seedOf(call, 0));
    return {
      returns: STRING,
      acceptsNulls: true,
      evaluate: () => randomUuid(random),
      onBytes: (result: StringView) => writeRandomUuid(result, random),
    };
  },
});

export const randstr = scalar({
  name: "randstr",
  doc: "A random string of letters and digits, of a constant length.",
  examples: [["randstr(10, 1)", "fYxVfArnv7"]],
  parameters: { length: INT, seed: SEED },
  volatility: "row",
  bind(call) {
    const length = (call.requireConstant(0) ?? 0) as number;
    if (length < 0) {
      throw new QueryError(
        "INVALID_PARAMETER_VALUE.LENGTH",
        `The length of \`randstr\` cannot be ${length}.`,
      );
    }
    const random = new XorShiftRandom(seedOf(call, 1));
    return { returns: STRING, acceptsNulls: true, evaluate: () => randomText(random, length) };
  },
});

export const monotonicallyIncreasingId = scalar({
  name: "monotonically_increasing_id",
  doc: "A BIGINT that grows from row to row, starting at 0.",
  examples: [["monotonically_increasing_id() FROM range(2)", "0\n1"]],
  parameters: {},
  volatility: "row",
  bind() {
    let next = 0n;
    return { returns: LONG, evaluate: () => next++ };
  },
});
