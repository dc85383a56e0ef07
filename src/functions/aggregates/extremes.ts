import { compareValues } from "../../../runtime/ordering.js";
import type { Value } from "../../../runtime/values.js";
import { aggregate, type AggregateDeclaration, type Aggregator } from "../../expressions/declaration.js";
import { ANY } from "../../expressions/parameters.js";
import { requireOrderable } from "../predicates/comparisons.js";

function extreme(name: "min" | "max", doc: string, example: string): AggregateDeclaration {
  const sign = name === "max" ? 1 : -1;
  const better = (best: Value, next: Value): Value =>
    best === null || (next !== null && sign * compareValues(next, best) > 0) ? next : best;
  return aggregate({
    name,
    doc,
    examples: [[`${name}(x) FROM VALUES (4), (NULL), (9) AS t(x)`, example]],
    parameters: { value: ANY },
    bind: ({ types: [type] }): Aggregator<Value> => {
      requireOrderable(type, name);
      return {
        returns: type,
        nullable: true,
        inline: name,
        initial: () => null,
        update: better,
        merge: better,
        result: (best) => best,
      };
    },
  });
}

export const min = extreme("min", "The least value that is not NULL.", "4");
export const max = extreme("max", "The greatest value that is not NULL.", "9");
