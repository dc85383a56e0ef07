import { QueryError } from "../../../runtime/errors.js";
import {
  addCoMoment,
  type CoMoments,
  mergeCoMoments,
  noCoMoments,
} from "../../../runtime/kernels/statistics/moments.js";
import { DOUBLE } from "../../types/data-type.js";
import { aggregate, type Aggregator } from "../../expressions/declaration.js";

export const FROM_POINTS = "FROM VALUES (1, 3), (2, 5), (3, 7), (4, NULL) AS t(x, y)";

/** The first argument is the state's x, and the second its y. `finish` sees at least one pair. */
export function pairAggregator(finish: (moments: CoMoments) => number | null): Aggregator<CoMoments> {
  return {
    returns: DOUBLE,
    nullable: true,
    flatState: "doubles",
    initial: noCoMoments,
    update: addCoMoment,
    merge: mergeCoMoments,
    result: (moments) => (moments.count === 0 ? null : finish(moments)),
  };
}

export const covarPop = aggregate({
  name: "covar_pop",
  doc: "The covariance of the pairs, taken as a whole population.",
  examples: [[`covar_pop(x, y) ${FROM_POINTS}`, "1.3333333333333333"]],
  parameters: { x: DOUBLE, y: DOUBLE },
  bind: () => pairAggregator(({ count, xy }) => xy / count),
});

export const covarSamp = aggregate({
  name: "covar_samp",
  doc: "The covariance of the pairs, taken as a sample. It is NULL for a single pair.",
  examples: [[`covar_samp(x, y) ${FROM_POINTS}`, "2.0"]],
  parameters: { x: DOUBLE, y: DOUBLE },
  bind: () => pairAggregator(({ count, xy }) => (count === 1 ? null : xy / (count - 1))),
});

export const corr = aggregate({
  name: "corr",
  doc: "Pearson's coefficient of correlation of the pairs. In ANSI mode, a side that never varies is a division by zero.",
  examples: [[`corr(x, y) ${FROM_POINTS}`, "1.0"]],
  parameters: { x: DOUBLE, y: DOUBLE },
  bind: ({ settings }) =>
    pairAggregator(({ count, xx, yy, xy }) => {
      if (count === 1) return null;
      const spread = Math.sqrt(xx * yy);
      if (spread !== 0) return xy / spread;
      if (!settings.ansi) return null;
      throw new QueryError("DIVIDE_BY_ZERO", "`corr` divides by zero, since one of its inputs never varies.");
    }),
});
