import { QueryError } from "../../../runtime/errors.js";
import { BOOLEAN, NULL, STRING } from "../../types/data-type.js";
import { resolveCaseWhen } from "../conditionals/case-when.js";
import { rewritten, scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { optional } from "../../expressions/parameters.js";
import { callFunction } from "../resolve-call.js";

export const raiseError = scalar({
  name: "raise_error",
  doc: "Fails the query with USER_RAISED_EXCEPTION and this message.",
  examples: [["if(2 > 1, 'fine', raise_error('out of order'))", "fine"]],
  parameters: { message: STRING },
  returns: NULL,
  acceptsNulls: true,
  nullable: true,
  evaluate(message: string | null) {
    throw new QueryError("USER_RAISED_EXCEPTION", message ?? "null");
  },
});

export const assertTrue = rewritten({
  name: "assert_true",
  doc: "NULL if the condition is true; otherwise it fails as `raise_error` does.",
  examples: [["assert_true(2 > 1, 'out of order')", "NULL"]],
  foldsLate: true,
  parameters: { condition: BOOLEAN, message: optional(STRING) },
  // The default message shows in the column's name, so it has to be Spark's.
  coerce: ([condition, message = new Literal(`'${condition.sql()}' is not true!`, STRING)]) => [
    condition,
    message,
  ],
  rewrite: ([when, message], settings) =>
    resolveCaseWhen(
      [{ when, then: new Literal(null, NULL) }],
      callFunction(raiseError, [message], settings),
      settings,
    ),
});
