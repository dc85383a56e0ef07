import { addMoment, mergeMoments, type Moments, noMoments } from "../../../runtime/statistics/moments.js";
import { DOUBLE } from "../../types/data-type.js";
import { aggregate, type AggregateDeclaration, type Aggregator, type Signature } from "../declaration.js";

const FROM_WEIGHTS = "FROM VALUES (2), (4), (6) AS t(weight)";

/** `finish` sees at least one value. */
function momentAggregate(
  description: Omit<Signature, "parameters">,
  finish: (moments: Moments) => number | null,
): AggregateDeclaration {
  const aggregator: Aggregator<Moments> = {
    returns: DOUBLE,
    nullable: true,
    initial: noMoments,
    update: addMoment,
    merge: mergeMoments,
    result: (moments) => (moments.count === 0 ? null : finish(moments)),
  };
  return aggregate({ ...description, parameters: { value: DOUBLE }, bind: () => aggregator });
}

export const varPop = momentAggregate(
  {
    name: "var_pop",
    doc: "The variance of the values, taken as a whole population.",
    examples: [[`var_pop(weight) ${FROM_WEIGHTS}`, "2.6666666666666665"]],
  },
  ({ count, m2 }) => m2 / count,
);

export const varSamp = momentAggregate(
  {
    name: "var_samp",
    aliases: ["variance"],
    doc: "The variance of the values, taken as a sample. It is NULL for a single value.",
    examples: [[`var_samp(weight) ${FROM_WEIGHTS}`, "4.0"]],
  },
  ({ count, m2 }) => (count === 1 ? null : m2 / (count - 1)),
);

export const stddevPop = momentAggregate(
  {
    name: "stddev_pop",
    doc: "The standard deviation of the values, taken as a whole population.",
    examples: [["stddev_pop(weight) FROM VALUES (2), (8) AS t(weight)", "3.0"]],
  },
  ({ count, m2 }) => Math.sqrt(m2 / count),
);

export const stddevSamp = momentAggregate(
  {
    name: "stddev_samp",
    aliases: ["stddev", "std"],
    doc: "The standard deviation of the values, taken as a sample. It is NULL for a single value.",
    examples: [[`stddev_samp(weight) ${FROM_WEIGHTS}`, "2.0"]],
  },
  ({ count, m2 }) => (count === 1 ? null : Math.sqrt(m2 / (count - 1))),
);

export const skewness = momentAggregate(
  {
    name: "skewness",
    doc: "How far the values lean to one side of their mean. It is NULL if they are all equal.",
    examples: [[`skewness(weight) ${FROM_WEIGHTS}`, "0.0"]],
  },
  ({ count, m2, m3 }) => (m2 === 0 ? null : (Math.sqrt(count) * m3) / Math.sqrt(m2 * m2 * m2)),
);

export const kurtosis = momentAggregate(
  {
    name: "kurtosis",
    doc: "The excess kurtosis of the values: 0 for a normal distribution, and NULL if they are all equal.",
    examples: [[`kurtosis(weight) ${FROM_WEIGHTS}`, "-1.5"]],
  },
  ({ count, m2, m4 }) => (m2 === 0 ? null : (count * m4) / (m2 * m2) - 3),
);
