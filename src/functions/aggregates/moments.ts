import {
  addMoment,
  mergeMoments,
  type Moments,
  noMoments,
} from "../../../runtime/kernels/statistics/moments.js";
import { DOUBLE } from "../../types/data-type.js";
import { aggregate, type Aggregator } from "../../expressions/declaration.js";

const FROM_WEIGHTS = "FROM VALUES (2), (4), (6) AS t(weight)";

/** `finish` sees at least one value. */
export function momentAggregator(finish: (moments: Moments) => number | null): Aggregator<Moments> {
  return {
    returns: DOUBLE,
    nullable: true,
    flatState: "doubles",
    initial: noMoments,
    update: addMoment,
    merge: mergeMoments,
    result: (moments) => (moments.count === 0 ? null : finish(moments)),
  };
}

export const varPop = aggregate({
  name: "var_pop",
  doc: "The variance of the values, taken as a whole population.",
  examples: [[`var_pop(weight) ${FROM_WEIGHTS}`, "2.6666666666666665"]],
  parameters: { value: DOUBLE },
  bind: () => momentAggregator(({ count, m2 }) => m2 / count),
});

export const varSamp = aggregate({
  name: "var_samp",
  aliases: ["variance"],
  doc: "The variance of the values, taken as a sample. It is NULL for a single value.",
  examples: [[`var_samp(weight) ${FROM_WEIGHTS}`, "4.0"]],
  parameters: { value: DOUBLE },
  bind: () => momentAggregator(({ count, m2 }) => (count === 1 ? null : m2 / (count - 1))),
});

export const stddevPop = aggregate({
  name: "stddev_pop",
  doc: "The standard deviation of the values, taken as a whole population.",
  examples: [["stddev_pop(weight) FROM VALUES (2), (8) AS t(weight)", "3.0"]],
  parameters: { value: DOUBLE },
  bind: () => momentAggregator(({ count, m2 }) => Math.sqrt(m2 / count)),
});

export const stddevSamp = aggregate({
  name: "stddev_samp",
  aliases: ["stddev", "std"],
  doc: "The standard deviation of the values, taken as a sample. It is NULL for a single value.",
  examples: [[`stddev_samp(weight) ${FROM_WEIGHTS}`, "2.0"]],
  parameters: { value: DOUBLE },
  bind: () => momentAggregator(({ count, m2 }) => (count === 1 ? null : Math.sqrt(m2 / (count - 1)))),
});

export const skewness = aggregate({
  name: "skewness",
  doc: "How far the values lean to one side of their mean. It is NULL if they are all equal.",
  examples: [[`skewness(weight) ${FROM_WEIGHTS}`, "0.0"]],
  parameters: { value: DOUBLE },
  bind: () =>
    momentAggregator(({ count, m2, m3 }) =>
      m2 === 0 ? null : (Math.sqrt(count) * m3) / Math.sqrt(m2 * m2 * m2),
    ),
});

export const kurtosis = aggregate({
  name: "kurtosis",
  doc: "The excess kurtosis of the values: 0 for a normal distribution, and NULL if they are all equal.",
  examples: [[`kurtosis(weight) ${FROM_WEIGHTS}`, "-1.5"]],
  parameters: { value: DOUBLE },
  bind: () => momentAggregator(({ count, m2, m4 }) => (m2 === 0 ? null : (count * m4) / (m2 * m2) - 3)),
});
