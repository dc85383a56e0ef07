import { tableFromIPC } from "@uwdata/flechette";
import { op, table } from "arquero";
import { arrowBytesOf } from "./arrow-bytes.js";

const COLUMNS = [
  "flags",
  "mask",
  "quantity",
  "price",
  "discount",
  "tax",
  "day",
  "state",
  "channel",
  "account",
  "amount",
];

/**
 * Arquero has no SQL, no decimals and no aggregate over 64-bit integers, so it runs these kernels only, on
 * doubles. It has no bit_or either, and folds a list of the values instead.
 */
const QUERIES = {
  "INT bit operations": (events) => {
    const { n, total, values } = events
      .filter((d) => (d.flags & 7) < 4)
      .rollup({
        n: op.count(),
        total: (d) => op.sum((d.flags >> 4) & 255),
        values: (d) => op.array_agg((d.flags ^ d.mask) & ~d.mask),
      })
      .object();
    return table({ n: [n], total: [total], bits: [values.reduce((bits, value) => bits | value)] });
  },
  "Q1 shape": (events) =>
    events
      .params({ last: Date.UTC(2024, 8, 1) })
      .filter((d, $) => d.day <= $.last)
      .groupby("state", "channel")
      .rollup({
        units: op.sum("quantity"),
        gross: op.sum("price"),
        net: (d) => op.sum(d.price * (1 - d.discount)),
        charged: (d) => op.sum(d.price * (1 - d.discount) * (1 + d.tax)),
        meanUnits: op.mean("quantity"),
        meanPrice: op.mean("price"),
        meanDiscount: op.mean("discount"),
        n: op.count(),
      })
      .orderby("state", "channel"),
  "Q6 shape": (events) =>
    events
      .params({ from: Date.UTC(2020, 0, 1), to: Date.UTC(2021, 0, 1) })
      .filter(
        (d, $) =>
          d.day >= $.from && d.day < $.to && d.discount >= 0.05 && d.discount <= 0.07 && d.quantity < 24,
      )
      .rollup({ saved: (d) => op.sum(d.price * d.discount) }),
  "sum by 1M keys": (events) =>
    events
      .groupby("account")
      .rollup({ total: op.sum("amount") })
      .rollup({ n: op.count(), most: op.max("total"), fewest: op.min("total") }),
};

export async function start() {
  let events;
  return {
    async open(_name, path) {
      events = table(
        tableFromIPC(await arrowBytesOf(path))
          .select(COLUMNS)
          .toColumns(),
      );
    },
    async run(_sql, { name }) {
      if (!Object.hasOwn(QUERIES, name)) throw new Error("Arquero cannot express this query.");
      return QUERIES[name](events).objects().map(Object.values);
    },
  };
}
