import { LONG } from "../../types/data-type.js";
import { aggregate, type Aggregator } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";

export const count = aggregate({
  name: "count",
  doc: "How many rows have no NULL among the arguments; `count(*)` counts every row.",
  examples: [["count(*), count(x), count(DISTINCT x) FROM VALUES (7), (7), (NULL) AS t(x)", "3\t2\t1"]],
  parameters: { value: ANY, rest: repeated(ANY) },
  bind: (): Aggregator<number> => ({
    returns: LONG,
    nullable: false,
    inline: "count",
    initial: () => 0,
    update: (rows) => rows + 1,
    merge: (rows, later) => rows + later,
    result: BigInt,
  }),
});
