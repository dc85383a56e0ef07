import { DOUBLE, FLOAT, INT, NULL } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { coerceToCommonType } from "../coercion/common-type.js";
import { rewritten } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { once } from "../../expressions/let.js";
import { Literal } from "../../expressions/literal.js";
import { ANY, oneOf, repeated } from "../../expressions/parameters.js";
import { equal } from "../predicates/comparisons.js";
import { isNan, isNotNull } from "../predicates/null-tests.js";
import { callFunction } from "../resolve-call.js";
import { resolveCaseWhen } from "./case-when.js";
import { Coalesce } from "./coalesce.js";

const ZERO = new Literal(0, INT);

function firstPresent(args: readonly Expression[], settings: Settings): Expression {
  return new Coalesce(coerceToCommonType(args, settings, "coalesce"));
}

function ifElse(when: Expression, then: Expression, otherwise: Expression, settings: Settings): Expression {
  return resolveCaseWhen([{ when, then }], otherwise, settings);
}

function nullIfEqual([value, other]: readonly Expression[], settings: Settings): Expression {
  return once(value, (kept) =>
    ifElse(callFunction(equal, [kept, other], settings), new Literal(null, NULL), kept, settings),
  );
}

export const coalesce = rewritten({
  name: "coalesce",
  doc: "The first argument that is not NULL.",
  examples: [["coalesce(NULL, 2, 3)", "2"]],
  parameters: { first: ANY, rest: repeated(ANY) },
  rewrite: firstPresent,
});

export const nvl = rewritten({
  name: "nvl",
  aliases: ["ifnull"],
  doc: "The value, or the fallback where the value is NULL.",
  examples: [["nvl(NULL, 'none')", "none"]],
  foldsLate: true,
  parameters: { value: ANY, fallback: ANY },
  rewrite: firstPresent,
});

export const nvl2 = rewritten({
  name: "nvl2",
  doc: "One of two results, by whether a value is NULL.",
  examples: [["nvl2(NULL, 'some', 'none')", "none"]],
  foldsLate: true,
  parameters: { value: ANY, ifPresent: ANY, ifNull: ANY },
  rewrite: ([value, ifPresent, ifNull], settings) =>
    ifElse(callFunction(isNotNull, [value], settings), ifPresent, ifNull, settings),
});

export const ifFunction = rewritten({
  name: "if",
  doc: "One of two results, by whether a condition is true. The other is not evaluated.",
  examples: [["if(2 > 1, 'yes', 'no')", "yes"]],
  parameters: { condition: ANY, ifTrue: ANY, otherwise: ANY },
  format: (args) => `(IF(${args.join(", ")}))`,
  rewrite: ([condition, ifTrue, otherwise], settings) => ifElse(condition, ifTrue, otherwise, settings),
});

export const nullIf = rewritten({
  name: "nullif",
  doc: "The value, or NULL where it equals the other.",
  examples: [["nullif(5, 5), nullif(5, 6)", "NULL\t5"]],
  foldsLate: true,
  parameters: { value: ANY, other: ANY },
  rewrite: nullIfEqual,
});

export const nullIfZero = rewritten({
  name: "nullifzero",
  doc: "The value, or NULL where it is zero.",
  examples: [["nullifzero(0)", "NULL"]],
  foldsLate: true,
  parameters: { value: ANY },
  rewrite: ([value], settings) => nullIfEqual([value, ZERO], settings),
});

export const zeroIfNull = rewritten({
  name: "zeroifnull",
  doc: "The value, or zero where it is NULL.",
  examples: [["zeroifnull(NULL)", "0"]],
  foldsLate: true,
  parameters: { value: ANY },
  rewrite: ([value], settings) => firstPresent([value, ZERO], settings),
});

export const nanvl = rewritten({
  name: "nanvl",
  doc: "The value, or the fallback where the value is NaN.",
  examples: [["nanvl(double('NaN'), 1)", "1.0"]],
  parameters: { value: oneOf(DOUBLE, FLOAT), fallback: oneOf(DOUBLE, FLOAT) },
  rewrite: ([value, fallback], settings) =>
    once(value, (kept) => ifElse(callFunction(isNan, [kept], settings), fallback, kept, settings)),
});
