/** The binary arithmetic operators, and their try_ forms. */
import {
  type CallSite,
  type Implementation,
  scalar,
  type ScalarDeclaration,
} from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { ANY } from "../../expressions/parameters.js";
import type { CastMode } from "../../expressions/recipe.js";
import { DOUBLE, LONG } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isFloating, isIntegral, isNumeric, isTemporal } from "../../types/type-traits.js";
import { Cast, castTo, modeOf } from "../casts/cast.js";
import {
  arriveAsOneType,
  differingOperands,
  type Operands,
  promoteBesideDecimal,
  promoteStrings,
  unifyOperands,
  wrongOperandType,
} from "../coercion/operands.js";
import { bindDatetimeArithmetic, coerceDatetimeArithmetic } from "../datetime/arithmetic.js";
import { orNull } from "../datetime/or-null.js";
import { bindNumeric } from "./binary.js";
import {
  ADD,
  DIVIDE,
  INTEGRAL_DIVIDE,
  MULTIPLY,
  type Operation,
  POSITIVE_MODULO,
  REMAINDER,
  SUBTRACT,
} from "./operations.js";

type Description = Pick<
  ScalarDeclaration,
  "name" | "aliases" | "doc" | "examples" | "format" | "commutes" | "fails"
>;

function coerceOperands(
  operation: Operation,
  args: readonly Expression[],
  settings: Settings,
): readonly Expression[] {
  const { symbol } = operation;
  const { dataType } = args[0];
  const keepsType = operation !== DIVIDE && operation !== INTEGRAL_DIVIDE;
  if (keepsType && dataType === args[1].dataType && isNumeric(dataType)) return args;

  const temporal =
    symbol === "%" || symbol === "pmod" ? undefined : coerceDatetimeArithmetic(symbol, args, settings);
  if (temporal !== undefined) return temporal;

  const written: Operands = [args[0], args[1]];
  const operands = promoteBesideDecimal(promoteStrings(written, settings), settings);
  const types = operands.map((operand) => operand.dataType);
  if (types.every(({ kind }) => kind === "decimal")) return operands;

  const areNumbers = types.every((type) => isNumeric(type) || type.kind === "null");
  if (!areNumbers || (operation === INTEGRAL_DIVIDE && types.some(isFloating))) {
    if (!arriveAsOneType(operands)) throw differingOperands(written, symbol);
    throw wrongOperandType(
      symbol,
      operation === INTEGRAL_DIVIDE ? "integers or decimals" : "numbers",
      types[0],
    );
  }
  const bothNull = types.every(({ kind }) => kind === "null");
  if (operation === INTEGRAL_DIVIDE && (bothNull || types.some(isIntegral))) {
    return operands.map((operand) => castTo(operand, LONG, settings));
  }
  if (bothNull || (operation === DIVIDE && types[0].kind !== "decimal")) {
    return operands.map((operand) => castTo(operand, DOUBLE, settings));
  }
  return unifyOperands(operands, settings, symbol);
}

function bindOperation(operation: Operation, call: CallSite, mode: CastMode): Implementation {
  const { symbol } = operation;
  if (symbol === "%" || symbol === "pmod" || !call.types.some(isTemporal)) {
    // As in Spark, a NULL divisor leaves the dividend unevaluated.
    return {
      ...bindNumeric(operation, call.types, mode, call.settings),
      lastFirst: operation.zeroDivisor !== undefined,
    };
  }
  const settings = { ...call.settings, ansi: mode !== "legacy" };
  const implementation = bindDatetimeArithmetic(symbol, { ...call, settings });
  if (implementation === undefined) throw wrongOperandType(symbol, "numbers or intervals", call.types[0]);
  return mode === "try" ? orNull(implementation) : implementation;
}

function operator(operation: Operation, description: Description): ScalarDeclaration {
  return scalar({
    parameters: { left: ANY, right: ANY },
    format: ([left, right], name) =>
      name === "mod" || name === "pmod" ? `${name}(${left}, ${right})` : `(${left} ${name} ${right})`,
    coerce: (args, settings) => coerceOperands(operation, args, settings),
    bind: (call) => bindOperation(operation, call, modeOf(call.settings)),
    ...description,
  });
}

function tryOperator(operation: Operation, description: Description): ScalarDeclaration {
  return scalar({
    parameters: { left: ANY, right: ANY },
    coerce: (args, settings) => {
      // A string that is not a number gives NULL too.
      const soften = (operand: Expression): Expression => {
        if (args.includes(operand) || !(operand instanceof Cast) || operand.mode !== "ansi") return operand;
        return operand.asTry().mapChildren(soften);
      };
      return coerceOperands(operation, args, settings).map(soften);
    },
    foldsLate: true,
    bind: (call) => bindOperation(operation, call, "try"),
    ...description,
  });
}

export const add = operator(ADD, {
  name: "+",
  fails: "onOverflow",
  doc: "The sum of two numbers or intervals, or a date or timestamp moved forward.",
  examples: [["40 + 2.5", "42.5"]],
  commutes: "associative",
});

export const subtract = operator(SUBTRACT, {
  name: "-",
  fails: "onOverflow",
  doc: "The difference of two numbers, intervals or points in time, or a date or timestamp moved back.",
  examples: [["40 - 2.5", "37.5"]],
});

export const multiply = operator(MULTIPLY, {
  name: "*",
  fails: "onOverflow",
  doc: "The product of two numbers, or of an interval and a number.",
  examples: [["1.5 * 0.25", "0.375"]],
  commutes: "associative",
});

export const divide = operator(DIVIDE, {
  name: "/",
  fails: "onZeroDivisor",
  doc: "The quotient: a decimal for decimals, an interval for an interval, and otherwise a DOUBLE.",
  examples: [["7 / 4", "1.75"]],
});

export const remainder = operator(REMAINDER, {
  name: "%",
  fails: "onZeroDivisor",
  aliases: ["mod"],
  doc: "What is left after division, with the sign of the dividend.",
  examples: [["-7 % 4", "-3"]],
});

export const integralDivide = operator(INTEGRAL_DIVIDE, {
  name: "div",
  fails: "onZeroDivisor",
  doc: "The quotient as a BIGINT, rounded toward zero.",
  examples: [["-7 div 4", "-1"]],
});

export const pmod = operator(POSITIVE_MODULO, {
  name: "pmod",
  fails: "onZeroDivisor",
  doc: "What is left after division, never negative when the divisor is positive.",
  examples: [["pmod(-7, 4)", "1"]],
});

export const tryAdd = tryOperator(ADD, {
  name: "try_add",
  doc: "Like `+`, but NULL where the sum overflows.",
  examples: [["try_add(100Y, 27Y), try_add(100Y, 28Y)", "127\tNULL"]],
});

export const trySubtract = tryOperator(SUBTRACT, {
  name: "try_subtract",
  doc: "Like `-`, but NULL where the difference overflows.",
  examples: [["try_subtract(-100Y, 28Y), try_subtract(-100Y, 29Y)", "-128\tNULL"]],
});

export const tryMultiply = tryOperator(MULTIPLY, {
  name: "try_multiply",
  doc: "Like `*`, but NULL where the product overflows.",
  examples: [["try_multiply(6, 7), try_multiply(65536, 65536)", "42\tNULL"]],
});

export const tryDivide = tryOperator(DIVIDE, {
  name: "try_divide",
  doc: "Like `/`, but NULL where the divisor is zero or the quotient overflows.",
  examples: [["try_divide(7, 4), try_divide(7, 0)", "1.75\tNULL"]],
});

export const tryMod = tryOperator(REMAINDER, {
  name: "try_mod",
  doc: "Like `%`, but NULL where the divisor is zero.",
  examples: [["try_mod(7, 4), try_mod(7, 0)", "3\tNULL"]],
});
