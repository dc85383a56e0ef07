import { expect, test } from "vitest";
import { Attribute } from "../../src/expressions/attribute.js";
import { Literal } from "../../src/expressions/literal.js";
import { findBuiltIn } from "../../src/functions/registry.js";
import { callFunction } from "../../src/functions/resolve-call.js";
import { DOUBLE, INT } from "../../src/types/data-type.js";
import { createSettings } from "../../src/types/settings.js";

const column = new Attribute("x", DOUBLE, false);
const rows = Array.from({ length: 60 }, (_, index) => [(index * index) % 37, (index * 7) % 11]);
const CONSTANTS = { percentile: 0.3, percentile_approx: 0.3 };

const ONE_COLUMN =
  "first last collect_list collect_set mode median stddev skewness kurtosis approx_count_distinct";
const TWO_COLUMNS = "max_by min_by corr covar_pop regr_slope regr_intercept regr_r2 regr_syy regr_avgx";

function aggregatorOf(name) {
  const args = TWO_COLUMNS.split(" ").includes(name) ? [column, column] : [column];
  const constants = name in CONSTANTS ? [new Literal(CONSTANTS[name], DOUBLE), new Literal(1000, INT)] : [];
  const { aggregator } = callFunction(findBuiltIn(name), [...args, ...constants], createSettings());
  const inputsOf = (row) => [...row.slice(0, args.length), ...constants.map((constant) => constant.value)];
  const fold = (part) =>
    part.reduce((state, row) => aggregator.update(state, ...inputsOf(row)), aggregator.initial());
  return { aggregator, fold };
}

test.each([...ONE_COLUMN.split(" "), ...TWO_COLUMNS.split(" "), ...Object.keys(CONSTANTS)])(
  "%s gives the same result from states that were posted and merged",
  (name) => {
    const { aggregator, fold } = aggregatorOf(name);
    const states = [[], rows.slice(0, 1), rows.slice(1, 25), [], rows.slice(25)].map((part) =>
      structuredClone(fold(part)),
    );
    const untouched = structuredClone(states);
    const merged = aggregator.result(
      states.reduce((state, later) => aggregator.merge(state, later), aggregator.initial()),
    );

    const whole = aggregator.result(fold(rows));
    expect(merged).toEqual(typeof whole === "number" ? expect.closeTo(whole, 10) : whole);
    expect(states).toEqual(untouched);
  },
);
