/** Functions on doubles: powers, logarithms and trigonometry. */
import { code, term } from "../../../codegen/code.js";
import { nearestDouble } from "../../../codegen/integers.js";
import { AS_FLOAT, isInteger, present } from "../../../codegen/operand.js";
import {
  exponential,
  hyperbolicCosine,
  inverseCosh,
  inverseSinh,
  inverseTanh,
  roundHalfEven,
} from "../../../runtime/scalars/numbers/elementary.js";
import { strictPower } from "../../../runtime/scalars/numbers/power.js";
import { cubeRoot, hypotenuse } from "../../../runtime/scalars/numbers/roots.js";
import { scalar, type ScalarDeclaration, type Signature } from "../../expressions/declaration.js";
import {
  ANY_DAY_TIME_INTERVAL,
  ANY_YEAR_MONTH_INTERVAL,
  oneOf,
  optional,
} from "../../expressions/parameters.js";
import { DOUBLE } from "../../types/data-type.js";
import { nullWhen } from "../arithmetic/inline.js";
import { capitalized, total } from "./declaring.js";

type Example = Signature["examples"][number];

function unary(
  name: string,
  evaluate: (x: number) => number,
  doc: string,
  example: Example,
): ScalarDeclaration {
  return scalar({
    name,
    doc,
    examples: [example],
    parameters: { x: DOUBLE },
    format: capitalized(name),
    ...total(evaluate, true),
  });
}

/** A logarithm is NULL, rather than NaN or infinite, at and below `asymptote`. */
function logarithm(
  name: string,
  compute: (x: number) => number,
  asymptote: number,
  doc: string,
  example: Example,
): ScalarDeclaration {
  return scalar({
    name,
    doc,
    examples: [example],
    parameters: { x: DOUBLE },
    format: capitalized(name === "ln" ? "" : name),
    returns: DOUBLE,
    nullable: true,
    evaluate: (x: number) => (x <= asymptote ? null : compute(x)),
    helpers: { compute },
    generate: ({ builder, helper, operands }) => {
      const x = builder.reusable("x", operands[0].value);
      return nullWhen(term`${x} <= ${asymptote}`, present(code`${helper("compute")}(${x})`, AS_FLOAT));
    },
  });
}

function constant(name: string, value: number, doc: string): ScalarDeclaration {
  return scalar({
    name,
    doc,
    examples: [[`${name}()`, String(value)]],
    parameters: {},
    format: capitalized(name),
    returns: DOUBLE,
    evaluate: () => value,
  });
}

export const e = constant("e", Math.E, "The base of natural logarithms.");
export const pi = constant("pi", Math.PI, "The ratio of a circle's circumference to its diameter.");

export const sqrt = unary("sqrt", Math.sqrt, "The square root; NaN for a negative number.", [
  "sqrt(6.25)",
  "2.5",
]);
export const cbrt = unary("cbrt", cubeRoot, "The cube root.", ["cbrt(-64)", "-4.0"]);
export const exp = unary("exp", exponential, "e to the power of x.", ["exp(2)", "7.38905609893065"]);
export const expm1 = unary("expm1", Math.expm1, "`exp(x) - 1`, accurate even for tiny x.", [
  "expm1(1e-20)",
  "1.0E-20",
]);

export const ln = logarithm("ln", Math.log, 0, "The natural logarithm; NULL unless x is positive.", [
  "ln(e())",
  "1.0",
]);
export const log10 = logarithm(
  "log10",
  Math.log10,
  0,
  "The logarithm to base 10; NULL unless x is positive.",
  ["log10(0.001)", "-3.0"],
);
export const log2 = logarithm(
  "log2",
  (x) => Math.log(x) / Math.LN2,
  0,
  "The logarithm to base 2; NULL unless x is positive.",
  ["log2(1024)", "10.0"],
);
export const log1p = logarithm("log1p", Math.log1p, -1, "`ln(1 + x)`, accurate even for tiny x.", [
  "log1p(1e-20)",
  "1.0E-20",
]);

export const log = scalar({
  name: "log",
  doc: "The logarithm of x to a base, or with one argument the natural logarithm; NULL unless all are positive.",
  examples: [["log(4, 16), log(1)", "2.0\t0.0"]],
  parameters: { base: DOUBLE, x: optional(DOUBLE) },
  format: (args) => `LOG(${args.length === 1 ? "E(), " : ""}${args.join(", ")})`,
  returns: DOUBLE,
  nullable: true,
  evaluate: (first: number, second?: number) => {
    const [base, x] = second === undefined ? [Math.E, first] : [first, second];
    return base <= 0 || x <= 0 ? null : Math.log(x) / Math.log(base);
  },
  generate: ({ builder, operands }) => {
    const values = operands.map(({ value }) => builder.reusable("x", value));
    const [base, x] = values.length === 1 ? [code`${Math.E}`, values[0]] : values;
    return nullWhen(
      term`${base} <= 0 || ${x} <= 0`,
      present(term`Math.log(${x}) / Math.log(${base})`, AS_FLOAT),
    );
  },
});

export const power = scalar({
  name: "power",
  aliases: ["pow"],
  doc: "The base raised to the exponent.",
  examples: [["power(4, 1.5)", "8.0"]],
  parameters: { base: DOUBLE, exponent: DOUBLE },
  format: capitalized("power"),
  ...total(strictPower, false),
});

export const hypot = scalar({
  name: "hypot",
  doc: "`sqrt(x * x + y * y)`, without overflow on the way.",
  examples: [["hypot(5, 12)", "13.0"]],
  parameters: { x: DOUBLE, y: DOUBLE },
  format: capitalized("hypot"),
  ...total(hypotenuse, false),
});

export const sin = unary("sin", Math.sin, "The sine of an angle in radians.", ["sin(pi() / 2)", "1.0"]);
export const cos = unary("cos", Math.cos, "The cosine of an angle in radians.", ["cos(pi())", "-1.0"]);
export const tan = unary("tan", Math.tan, "The tangent of an angle in radians.", [
  "tan(1)",
  "1.5574077246549023",
]);
export const cot = unary("cot", (x) => 1 / Math.tan(x), "The cotangent, `1 / tan(x)`.", [
  "cot(0)",
  "Infinity",
]);
export const sec = unary("sec", (x) => 1 / Math.cos(x), "The secant, `1 / cos(x)`.", ["sec(pi())", "-1.0"]);
export const csc = unary("csc", (x) => 1 / Math.sin(x), "The cosecant, `1 / sin(x)`.", [
  "csc(pi() / 2)",
  "1.0",
]);
export const asin = unary("asin", Math.asin, "The angle in radians whose sine is x.", [
  "asin(1)",
  "1.5707963267948966",
]);
export const acos = unary("acos", Math.acos, "The angle in radians whose cosine is x.", [
  "acos(-1)",
  "3.141592653589793",
]);
export const atan = unary("atan", Math.atan, "The angle in radians whose tangent is x.", [
  "atan(1)",
  "0.7853981633974483",
]);

function angleTo(y: number, x: number): number {
  // Adding 0 makes -0 count as 0.
  const angle = Math.atan2(y + 0, x + 0);
  // Just left of the y axis, the JVM gives the double after a right angle, and V8 the right angle itself.
  const isJustLeft = x < 0 && Number.isFinite(y) && Math.abs(angle) === Math.PI / 2;
  return isJustLeft ? angle + Math.sign(angle) * Number.EPSILON : angle;
}

export const atan2 = scalar({
  name: "atan2",
  doc: "The angle in radians from the positive x axis to the point (x, y).",
  examples: [["atan2(0, -1)", "3.141592653589793"]],
  parameters: { y: DOUBLE, x: DOUBLE },
  format: capitalized("atan2"),
  ...total(angleTo, false),
});

export const sinh = unary("sinh", Math.sinh, "The hyperbolic sine.", ["sinh(1)", "1.1752011936438014"]);
export const cosh = unary("cosh", hyperbolicCosine, "The hyperbolic cosine.", [
  "cosh(1)",
  "1.543080634815244",
]);
export const tanh = unary("tanh", Math.tanh, "The hyperbolic tangent.", ["tanh(100)", "1.0"]);
export const asinh = unary("asinh", inverseSinh, "The inverse of `sinh`.", [
  "asinh(1)",
  "0.8813735870195429",
]);
export const acosh = unary("acosh", inverseCosh, "The inverse of `cosh`; NaN below 1.", [
  "acosh(0.5)",
  "NaN",
]);
export const atanh = unary("atanh", inverseTanh, "The inverse of `tanh`.", ["atanh(1)", "Infinity"]);

export const degrees = unary("degrees", (x) => x * (180 / Math.PI), "An angle in radians, in degrees.", [
  "degrees(pi() / 2)",
  "90.0",
]);
export const radians = unary("radians", (x) => x * (Math.PI / 180), "An angle in degrees, in radians.", [
  "radians(90)",
  "1.5707963267948966",
]);

export const rint = scalar({
  name: "rint",
  doc: "The nearest whole number, as a DOUBLE; a tie goes to the even one.",
  examples: [["rint(2.5), rint(3.5)", "2.0\t4.0"]],
  parameters: { x: DOUBLE },
  ...total(roundHalfEven, true),
});

export const signum = scalar({
  name: "signum",
  aliases: ["sign"],
  doc: "-1.0, 0.0 or 1.0, as a number or interval is negative, zero or positive.",
  examples: [["signum(-0.2)", "-1.0"]],
  parameters: { x: oneOf(DOUBLE, ANY_YEAR_MONTH_INTERVAL, ANY_DAY_TIME_INTERVAL) },
  format: capitalized("signum"),
  returns: DOUBLE,
  nullable: true,
  evaluate: (x: number | bigint) => Math.sign(Number(x)),
  generate: ({ operands: [x] }) =>
    present(code`Math.sign(${isInteger(x.representation) ? nearestDouble(x) : x.value})`, AS_FLOAT),
});
