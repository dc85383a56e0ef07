/** The least-squares line of y on x, over the rows in which neither is NULL. */
import {
  addCoMoment,
  addMoment,
  type CoMoments,
  mergeCoMoments,
  mergeMoments,
  type Moments,
  noCoMoments,
  noMoments,
} from "../../../runtime/kernels/statistics/moments.js";
import { DOUBLE } from "../../types/data-type.js";
import { aggregate, type Aggregator, type CallSite } from "../../expressions/declaration.js";
import { NUMERIC } from "../../expressions/parameters.js";
import { FROM_POINTS, pairAggregator } from "./correlation.js";
import { count } from "./count.js";
import { momentAggregator } from "./moments.js";
import { avg } from "./sum.js";

const DOUBLES = { y: DOUBLE, x: DOUBLE };
const NUMBERS = { y: NUMERIC, x: NUMERIC };

/** Runs an aggregator of one argument on one side of the pairs. */
function onSide(side: "x" | "y", aggregator: Aggregator): Aggregator {
  return {
    ...aggregator,
    inline: undefined,
    update: (state, y: never, x: never) => aggregator.update(state, side === "x" ? x : y),
  };
}

function bindMean(call: CallSite, side: "x" | "y"): Aggregator {
  return onSide(side, avg.bind({ ...call, types: [call.types[side === "x" ? 1 : 0]] }));
}

export const regrCount = aggregate({
  name: "regr_count",
  doc: "The number of rows in which neither `y` nor `x` is NULL.",
  examples: [[`regr_count(y, x) ${FROM_POINTS}`, "3"]],
  parameters: NUMBERS,
  bind: count.bind,
});

export const regrAvgx = aggregate({
  name: "regr_avgx",
  doc: "The mean of `x` over the rows in which neither `y` nor `x` is NULL.",
  examples: [[`regr_avgx(y, x) ${FROM_POINTS}`, "2.0"]],
  parameters: NUMBERS,
  bind: (call) => bindMean(call, "x"),
});

export const regrAvgy = aggregate({
  name: "regr_avgy",
  doc: "The mean of `y` over the rows in which neither `y` nor `x` is NULL.",
  examples: [[`regr_avgy(y, x) ${FROM_POINTS}`, "5.0"]],
  parameters: NUMBERS,
  bind: (call) => bindMean(call, "y"),
});

export const regrSxx = aggregate({
  name: "regr_sxx",
  doc: "The sum of the squared deviations of `x` from its mean, over the complete pairs.",
  examples: [[`regr_sxx(y, x) ${FROM_POINTS}`, "2.0"]],
  parameters: DOUBLES,
  bind: () =>
    onSide(
      "x",
      momentAggregator(({ m2 }) => m2),
    ),
});

export const regrSyy = aggregate({
  name: "regr_syy",
  doc: "The sum of the squared deviations of `y` from its mean, over the complete pairs.",
  examples: [[`regr_syy(y, x) ${FROM_POINTS}`, "8.0"]],
  parameters: DOUBLES,
  bind: () =>
    onSide(
      "y",
      momentAggregator(({ m2 }) => m2),
    ),
});

export const regrSxy = aggregate({
  name: "regr_sxy",
  doc: "The sum of the products of the deviations of `y` and `x` from their means.",
  examples: [[`regr_sxy(y, x) ${FROM_POINTS}`, "4.0"]],
  parameters: DOUBLES,
  bind: () => pairAggregator(({ xy }) => xy),
});

export const regrR2 = aggregate({
  name: "regr_r2",
  doc: "The share of the variance of `y` that the least-squares line explains. It is NULL if `x` never varies.",
  examples: [[`regr_r2(y, x) ${FROM_POINTS}`, "1.0"]],
  parameters: DOUBLES,
  bind: () =>
    pairAggregator(({ xx: dependent, yy: independent, xy }) => {
      if (independent === 0) return null;
      const correlation = dependent === 0 ? 1 : xy / Math.sqrt(dependent * independent);
      return correlation * correlation;
    }),
});

/** Spark takes the variance of x from moments of its own, which round differently from those of the pairs. */
interface Fit {
  readonly pairs: CoMoments;
  readonly xs: Moments;
}

function lineAggregator(finish: (slope: number, pairs: CoMoments) => number): Aggregator<Fit> {
  return {
    returns: DOUBLE,
    nullable: true,
    initial: () => ({ pairs: noCoMoments(), xs: noMoments() }),
    update(fit, y: number, x: number) {
      addCoMoment(fit.pairs, x, y);
      addMoment(fit.xs, x);
      return fit;
    },
    merge: (fit, later) => ({
      pairs: mergeCoMoments(fit.pairs, later.pairs),
      xs: mergeMoments(fit.xs, later.xs),
    }),
    result: ({ pairs, xs }) => (xs.m2 === 0 ? null : finish(pairs.xy / xs.m2, pairs)),
  };
}

export const regrSlope = aggregate({
  name: "regr_slope",
  doc: "The slope of the least-squares line of `y` on `x`.",
  examples: [[`regr_slope(y, x) ${FROM_POINTS}`, "2.0"]],
  parameters: DOUBLES,
  bind: () => lineAggregator((slope) => slope),
});

export const regrIntercept = aggregate({
  name: "regr_intercept",
  doc: "The value at `x` = 0 of the least-squares line of `y` on `x`.",
  examples: [[`regr_intercept(y, x) ${FROM_POINTS}`, "1.0"]],
  parameters: DOUBLES,
  bind: () => lineAggregator((slope, { xMean, yMean }) => yMean - slope * xMean),
});
