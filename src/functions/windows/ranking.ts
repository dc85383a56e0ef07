import { bucketOf } from "../../../runtime/kernels/windows/positions.js";
import { DOUBLE, INT } from "../../types/data-type.js";
import { requirePositiveConstant, unexpectedType } from "../collections/checks.js";
import { windowFunction } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { ANY, optional, repeated } from "../../expressions/parameters.js";

const OVER_SCORES = "OVER (ORDER BY score) FROM VALUES (10), (20), (20), (30), (40) AS t(score)";

/** Spark lets these functions have arguments, ignores them, and names the column in capitals. */
const RANK_SIGNATURE = {
  parameters: { ignored: repeated(ANY) },
  coerce: () => [],
  format: (_args: readonly string[], name: string) => `${name.toUpperCase()}()`,
};

export const rowNumber = windowFunction({
  name: "row_number",
  doc: "Numbers the rows of each partition from 1, in the window's order.",
  examples: [[`row_number() ${OVER_SCORES}`, "1\n2\n3\n4\n5"]],
  parameters: {},
  bind: () => ({
    returns: INT,
    nullable: false,
    inline: { kind: "rowNumber" },
    open: () => (row) => row + 1,
  }),
});

export const rank = windowFunction({
  ...RANK_SIGNATURE,
  name: "rank",
  doc: "One more than the number of rows that sort before this one, so that ties leave gaps.",
  examples: [[`rank() ${OVER_SCORES}`, "1\n2\n2\n4\n5"]],
  bind: () => ({
    returns: INT,
    nullable: false,
    inline: { kind: "rank" },
    open: (partition) => (row) => partition.peersStart(row) + 1,
  }),
});

export const denseRank = windowFunction({
  ...RANK_SIGNATURE,
  name: "dense_rank",
  doc: "Ranks the rows from 1, leaving no gaps after ties.",
  examples: [[`dense_rank() ${OVER_SCORES}`, "1\n2\n2\n3\n4"]],
  bind: () => ({
    returns: INT,
    nullable: false,
    inline: { kind: "denseRank" },
    open(partition) {
      let peerGroups = 0;
      return (row) => (partition.peersStart(row) === row ? ++peerGroups : peerGroups);
    },
  }),
});

export const percentRank = windowFunction({
  ...RANK_SIGNATURE,
  name: "percent_rank",
  doc: "The fraction of the partition's other rows that sort before this one.",
  examples: [[`percent_rank() ${OVER_SCORES}`, "0.0\n0.25\n0.25\n0.75\n1.0"]],
  bind: () => ({
    returns: DOUBLE,
    nullable: false,
    inline: { kind: "percentRank" },
    open: (partition) => (row) => partition.peersStart(row) / Math.max(1, partition.size - 1),
  }),
});

export const cumeDist = windowFunction({
  name: "cume_dist",
  doc: "The fraction of the partition's rows that sort before this one or tie with it.",
  examples: [[`cume_dist() ${OVER_SCORES}`, "0.2\n0.6\n0.6\n0.8\n1.0"]],
  parameters: {},
  bind: () => ({
    returns: DOUBLE,
    nullable: false,
    impliedFrame: "peers",
    inline: { kind: "cumeDist" },
    open: (partition) => (row) => partition.peersEnd(row) / partition.size,
  }),
});

export const ntile = windowFunction({
  name: "ntile",
  doc: "Deals the ordered rows into buckets of nearly equal size, the larger first, and numbers them from 1.",
  examples: [[`ntile(3) ${OVER_SCORES}`, "1\n1\n2\n2\n3"]],
  parameters: { buckets: optional(ANY, new Literal(1, INT)) },
  bind(call) {
    if (call.types[0].kind !== "int") throw unexpectedType(call.name, 0, "INT", call.types[0]);
    const buckets = requirePositiveConstant(call, 0);
    return {
      returns: INT,
      nullable: false,
      inline: { kind: "ntile", buckets },
      open: (partition) => (row) => bucketOf(row, partition.size, buckets),
    };
  },
});
