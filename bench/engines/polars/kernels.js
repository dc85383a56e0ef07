// The kernels that Polars's SQL lacks. The binding has no shift, bit count or bitwise aggregate for the two on bits.
import polars from "nodejs-polars";
import { ANY_ORDER, col, len } from "./expressions.js";

function subsetsOf([first, ...rest]) {
  if (first === undefined) return [[]];
  return subsetsOf(rest).flatMap((subset) => [[first, ...subset], subset]);
}

export const QUERIES = {
  // Ids are unique, so a row's rank is its position.
  window: ({ events }) =>
    events
      .sort(["day", "id"])
      .select(
        col("id").cumCount().over("city").alias("place"),
        col("amount").rollingSum({ windowSize: 10, minPeriods: 1 }).over("city").alias("running"),
      )
      .select(col("place").cast(polars.Int64).sum(), col("running").max()),

  cube: ({ events }) => {
    const keys = ["state", "channel", "city"];
    const finest = events.groupBy(keys, ANY_ORDER).agg(col("amount").cast(polars.Int64).sum()).cache();
    const total = col("amount").sum();
    const totalsBy = (subset) =>
      subset.length === 0
        ? finest.select(total)
        : finest.groupBy(subset, ANY_ORDER).agg(total).select("amount");
    return polars.concat(subsetsOf(keys).map(totalsBy)).select(len(), total);
  },
};
