/** Pieces of syntax that Spark also accepts as calls, such as `and(a, b)`. */
import { branchesOf, resolveCaseWhen } from "../conditionals/case-when.js";
import { rewritten, type RewriteDeclaration } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { connect } from "../predicates/connect.js";
import { resolveIn } from "../predicates/in.js";

function callForm(
  name: string,
  parameters: RewriteDeclaration["parameters"],
  rewrite: RewriteDeclaration["rewrite"],
): RewriteDeclaration {
  const doc = `${name.toUpperCase()}, written as a call.`;
  return rewritten({
    name,
    doc,
    examples: [],
    internal: true,
    namedByReplacement: true,
    parameters,
    rewrite,
  });
}

export const andCall = callForm("and", { left: ANY, right: ANY }, (args, settings) =>
  connect("and", args, settings),
);

export const orCall = callForm("or", { left: ANY, right: ANY }, (args, settings) =>
  connect("or", args, settings),
);

export const inCall = callForm(
  "in",
  { value: ANY, candidate: ANY, others: repeated(ANY) },
  ([value, ...list], settings) => resolveIn(value, list, settings),
);

export const whenCall = callForm(
  "when",
  { condition: ANY, result: ANY, rest: repeated(ANY) },
  (args, settings) =>
    resolveCaseWhen(branchesOf(args), args.length % 2 === 1 ? args.at(-1) : undefined, settings),
);
