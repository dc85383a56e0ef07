import { rewritten } from "../../expressions/declaration.js";
import { once } from "../../expressions/let.js";
import { ANY } from "../../expressions/parameters.js";
import { callFunction } from "../resolve-call.js";
import { greaterOrEqual, lessOrEqual } from "./comparisons.js";
import { And } from "./logic.js";

export const between = rewritten({
  name: "between",
  doc: "Whether a value lies between two bounds, both included.",
  examples: [["3 BETWEEN 1 AND 3", "true"]],
  foldsLate: true,
  parameters: { input: ANY, lower: ANY, upper: ANY },
  rewrite: ([input, lower, upper], settings) =>
    once(
      input,
      (value) =>
        new And([
          callFunction(greaterOrEqual, [value, lower], settings),
          callFunction(lessOrEqual, [value, upper], settings),
        ]),
    ),
});
