/** Decides what an arithmetic operator means when an operand is a date, a timestamp or an interval. */
import { QueryError } from "../../../runtime/errors.js";
import {
  type DataType,
  DATE,
  DAY_TIME_INTERVAL,
  DOUBLE,
  INT,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import {
  isAnsiInterval,
  isDatetime,
  isIntegral,
  isInterval,
  isNumeric,
  isTemporal,
  isTimestamp,
  typeSql,
} from "../../types/type-traits.js";
import { castTo } from "../casts/cast.js";
import type { CallSite, Implementation } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { addIntervals, divideIntervals, scaleInterval, unaryOnInterval } from "./interval-arithmetic.js";
import { addDays, shiftByInterval, subtractDates, subtractTimestamps } from "./shifting.js";
import { swapped } from "./swapped.js";

type DatetimeOperator = "+" | "-" | "*" | "/" | "div" | "negative" | "positive" | "abs";

type OperandTypes = readonly [DataType, DataType];

function isUntyped({ kind }: DataType): boolean {
  return kind === "null" || kind === "string";
}

/** `undefined` if no operand is a date, timestamp or interval; an error if the operands do not fit the operator. */
export function coerceDatetimeArithmetic(
  operator: DatetimeOperator,
  args: readonly Expression[],
  settings: Settings,
): Expression[] | undefined {
  if (!args.some((arg) => isTemporal(arg.dataType))) return undefined;
  if (args.length === 1) {
    const { dataType } = args[0];
    if (operator === "abs" ? isAnsiInterval(dataType) : isInterval(dataType)) return [...args];
    throw mismatch("UNEXPECTED_INPUT_TYPE", operator, args);
  }
  const [left, right] = args.map((arg) => arg.dataType);
  const types = isReversed(operator, left, right)
    ? operandTypes(operator, right, left, settings)?.toReversed()
    : operandTypes(operator, left, right, settings);
  if (types === undefined) throw mismatch(mismatchKind(operator, left, right, settings), operator, args);
  return args.map((arg, index) => castTo(arg, types[index], settings));
}

/** The implementations take a date before what is added to it, and an interval before its factor. */
function isReversed(operator: DatetimeOperator, left: DataType, right: DataType): boolean {
  if (operator === "*") return !isInterval(left);
  if (operator !== "+" || isDatetime(left)) return false;
  return isDatetime(right) || (isInterval(left) && isUntyped(right));
}

function operandTypes(
  operator: DatetimeOperator,
  left: DataType,
  right: DataType,
  settings: Settings,
): OperandTypes | undefined {
  switch (operator) {
    case "+":
      return isDatetime(left) && right.kind === "null"
        ? sumTypes(left, DAY_TIME_INTERVAL)
        : sumTypes(left, right);
    case "-":
      return differenceTypes(left, right, settings) ?? sumTypes(left, right);
    case "div":
      return isAnsiInterval(left) || isAnsiInterval(right) ? matchingIntervals(left, right) : undefined;
    default:
      if (!isInterval(left) || !(isNumeric(right) || isUntyped(right))) return undefined;
      return [left, isAnsiInterval(left) && isNumeric(right) ? right : DOUBLE];
  }
}

function matchingIntervals(left: DataType, right: DataType): OperandTypes | undefined {
  const types = [left.kind === "null" ? right : left, right.kind === "null" ? left : right] as const;
  return isInterval(types[0]) && types[0].kind === types[1].kind ? types : undefined;
}

function sumTypes(left: DataType, right: DataType): OperandTypes | undefined {
  if (left.kind === "date" && isIntegral(right) && right.kind !== "long") return [left, INT];
  if (left.kind === "date" && right.kind === "day_time_interval" && right.end !== "day") {
    return [TIMESTAMP, right];
  }
  if (isDatetime(left)) return isInterval(right) ? [left, right] : undefined;
  if (left.kind === "string") {
    return isInterval(right) && right.kind !== "year_month_interval" ? [left, right] : undefined;
  }
  return left.kind === "null" && right.kind === "calendar_interval"
    ? undefined
    : matchingIntervals(left, right);
}

/** The types for the difference between two points in time. */
function differenceTypes(left: DataType, right: DataType, { ansi }: Settings): OperandTypes | undefined {
  const types = [left, right];
  if (!types.some(isDatetime) || !types.every((type) => isDatetime(type) || isUntyped(type))) {
    return undefined;
  }
  // Without ANSI mode, the only string that is read as a point in time is one that a date is taken from.
  if (!ansi && right.kind !== "date" && types.some(({ kind }) => kind === "string")) return undefined;
  if (!types.some(isTimestamp)) return [DATE, DATE];
  const common = types.some(({ kind }) => kind === "timestamp_ntz") ? TIMESTAMP_NTZ : TIMESTAMP;
  return [common, common];
}

/** Whether the types, though wrong, settle which operation on dates, timestamps or intervals was meant. */
function picksAnOperation(operator: DatetimeOperator, left: DataType, right: DataType): boolean {
  const isShift = ({ kind }: DataType): boolean =>
    kind === "day_time_interval" || kind === "calendar_interval";
  switch (operator) {
    case "+":
      return [left, right].some((type) => type.kind === "date" || isShift(type));
    case "-":
      return isDatetime(left) || isDatetime(right) || isShift(right);
    case "*":
      return isInterval(left) || isInterval(right);
    default:
      return operator === "/" && isInterval(left);
  }
}

function mismatchKind(
  operator: DatetimeOperator,
  left: DataType,
  right: DataType,
  { ansi }: Settings,
): string {
  if (picksAnOperation(operator, left, right)) return "UNEXPECTED_INPUT_TYPE";
  const types = [left, right];
  const stringConverts = ansi && types.some(isDatetime) && types.some(({ kind }) => kind === "string");
  return left.kind === right.kind || stringConverts ? "BINARY_OP_WRONG_TYPE" : "BINARY_OP_DIFF_TYPES";
}

function mismatch(subclass: string, operator: DatetimeOperator, args: readonly Expression[]): QueryError {
  const operands = args.map((arg) => `${arg.sql()} (${typeSql(arg.dataType)})`).join(" and ");
  return new QueryError(`DATATYPE_MISMATCH.${subclass}`, `\`${operator}\` cannot be applied to ${operands}.`);
}

/** `undefined` if no operand is a date, timestamp or interval. */
export function bindDatetimeArithmetic(
  operator: DatetimeOperator,
  { types, settings }: CallSite,
): Implementation | undefined {
  if (!types.some(isTemporal)) return undefined;
  const [left, right] = types;
  return isReversed(operator, left, right)
    ? swapped(bindInOrder(operator, right, left, settings))
    : bindInOrder(operator, left, right, settings);
}

function bindInOrder(
  operator: DatetimeOperator,
  left: DataType,
  right: DataType,
  settings: Settings,
): Implementation {
  switch (operator) {
    case "+":
    case "-": {
      const sign = operator === "+" ? 1 : -1;
      if (isInterval(left)) return addIntervals(left, right, sign, settings);
      if (isInterval(right)) return shiftByInterval(left, right, sign, settings);
      if (right.kind === "int") return addDays(sign);
      return left.kind === "date" ? subtractDates() : subtractTimestamps(left, settings);
    }
    case "*":
    case "/":
      return scaleInterval(left, operator, right, settings);
    case "div":
      return divideIntervals(settings);
    default:
      return unaryOnInterval(operator, left, settings);
  }
}
