/** The format strings of `java.util.Formatter`. */
import { QueryError, unsupported } from "../../errors.js";
import type { NonNullValue, Value } from "../../values.js";
import { hashCodeOf } from "../collections/jvm-order.js";
import { absolute, digitCount, formatDecimal, rescale, type ScaledDecimal } from "../numbers/decimal.js";
import { doubleToDecimal } from "../numbers/float-text.js";
import { hexadecimalParts } from "../numbers/hexadecimal-float.js";
import { checkTextLength } from "./limits.js";

/** What the formatter has to know of an argument's type. */
export interface ArgumentType {
  readonly name: string;
  readonly toText: (value: NonNullValue) => string;
  /** Set for an integer. */
  readonly bits?: number;
  readonly isFloating?: boolean;
  /** Whether `hashCodeOf` gives the JVM's hash code. */
  readonly isHashable?: boolean;
}

export interface Specifier {
  readonly text: string;
  readonly argument: number;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly conversion: string;
  readonly inCapitals: boolean;
}

type Format = readonly (string | Specifier)[];

const TOKEN = /[^%]+|%(?:(\d+)\$)?([-#+ 0,(<]*)([1-9]\d*)?(?:\.(\d+))?([a-zA-Z%]?)/g;
/** The flags that each conversion takes; a full stop stands for a precision. */
const ALLOWED = new Map(
  Object.entries({
    s: "-<.",
    b: "-<.",
    h: "-<.",
    c: "-<",
    d: "-<+ 0,(",
    o: "-<#0",
    x: "-<#0",
    e: "-<#+ 0(.",
    f: "-<#+ 0,(.",
    g: "-<+ 0,(.",
    a: "-<#+ 0.",
    "%": "-",
    n: "",
  }),
);

function invalid(specifier: string, fault: string): QueryError {
  return new QueryError(
    "INVALID_PARAMETER_VALUE.FORMAT_STRING",
    `The format specifier ${specifier} ${fault}.`,
  );
}

export function parseFormat(format: string): Format {
  let nextArgument = 0;
  let argument = -1;
  return Array.from(format.matchAll(TOKEN), (match): string | Specifier => {
    const [text, , flags, , , letter] = match;
    if (!text.startsWith("%")) return text;
    const [position, width = 0, precision] = [1, 3, 4].map((group) =>
      match.at(group) === undefined ? undefined : Number(match[group]),
    );
    if (/t/i.test(letter)) throw unsupported(`The format specifier ${text}`);
    const conversion = /[SBHCXEGA]/.test(letter) ? letter.toLowerCase() : letter;
    checkTextLength(Math.max(width, precision ?? 0), "format_string");
    if (position === 0) {
      throw new QueryError(
        "INVALID_PARAMETER_VALUE.ZERO_INDEX",
        `Arguments count from 1, so ${text} names none.`,
      );
    }

    const specifier = { text, flags, width, precision, conversion, inCapitals: conversion !== letter };
    if (!isWellFormed(specifier)) throw invalid(text, "is malformed");
    if (conversion === "n") return "\n";
    if (conversion === "%") return justified("%", specifier);
    if (!flags.includes("<")) argument = position === undefined ? nextArgument++ : position - 1;
    return { ...specifier, argument };
  });
}

function isWellFormed({ flags, width, precision, conversion }: Omit<Specifier, "argument">): boolean {
  const allowed = ALLOWED.get(conversion);
  const used = [...flags, ...(precision === undefined ? [] : ["."])];
  if (allowed === undefined || used.some((flag) => !allowed.includes(flag))) return false;
  const clashes = ["+ ", "-0"].some((pair) => flags.includes(pair[0]) && flags.includes(pair[1]));
  return !clashes && new Set(flags).size === flags.length && (width > 0 || !/[-0]/.test(flags));
}

export function applyFormat(
  format: Format,
  values: readonly Value[],
  types: readonly ArgumentType[],
): string {
  let result = "";
  for (const part of format) {
    if (typeof part === "string") {
      result += part;
      continue;
    }
    if (part.argument < 0 || part.argument >= values.length) throw invalid(part.text, "has no argument");
    const text = converted(part, values[part.argument], types[part.argument]);
    result += justified(part.inCapitals ? text.toUpperCase() : text, part);
    checkTextLength(result.length, "format_string");
  }
  return result;
}

function justified(text: string, { flags, width }: Pick<Specifier, "flags" | "width">): string {
  return flags.includes("-") ? text.padEnd(width) : text.padStart(width);
}

function converted(specifier: Specifier, value: Value, type: ArgumentType): string {
  const { conversion, precision } = specifier;
  if (conversion === "b") return String(value !== null && value !== false).slice(0, precision);
  if (value === null) return "null".slice(0, precision);
  if (conversion === "s") return type.toText(value).slice(0, precision);
  if (conversion === "h") {
    if (type.isHashable !== true) {
      throw unsupported(`The format specifier ${specifier.text} with ${type.name}`);
    }
    return (hashCodeOf(value) >>> 0).toString(16).slice(0, precision);
  }
  if ("efga".includes(conversion) && type.isFloating === true) {
    return floatingText(specifier, value as number);
  }
  if ("dox".includes(conversion) && type.bits !== undefined) {
    return integerText(specifier, BigInt(value as number | bigint), type.bits);
  }
  const isCodePoint = type.bits !== undefined && typeof value === "number" && value >= 0 && value <= 0x10ffff;
  if (conversion === "c" && isCodePoint) return String.fromCodePoint(value);
  throw invalid(specifier.text, `cannot take this ${type.name}`);
}

function integerText(specifier: Specifier, value: bigint, bits: number): string {
  const { conversion, flags, width } = specifier;
  if (conversion === "d") return signed(specifier, value < 0n, absolute(value).toString());
  const [radix, marker] = conversion === "x" ? [16, "0x"] : [8, "0"];
  const prefix = flags.includes("#") ? marker : "";
  const digits = BigInt.asUintN(bits, value).toString(radix);
  return prefix + digits.padStart(flags.includes("0") ? width - prefix.length : 0, "0");
}

function signsOf(flags: string, isNegative: boolean): [before: string, after: string] {
  if (!isNegative) return [/[+ ]/.exec(flags)?.[0] ?? "", ""];
  return flags.includes("(") ? ["(", ")"] : ["-", ""];
}

function signed({ flags, width }: Specifier, isNegative: boolean, magnitude: string): string {
  const [before, after] = signsOf(flags, isNegative);
  const grouped = flags.includes(",")
    ? magnitude.replace(/^\d+/, (whole) => whole.replaceAll(/\B(?=(?:\d{3})+$)/g, ","))
    : magnitude;
  const padsWithZeros = flags.includes("0") && magnitude !== "Infinity";
  return before + grouped.padStart(padsWithZeros ? width - before.length - after.length : 0, "0") + after;
}

/** Java rounds the shortest decimal that identifies the double, and not its exact value. */
function floatingText(specifier: Specifier, value: number): string {
  if (Number.isNaN(value)) return "NaN";
  const isNegative = value < 0 || Object.is(value, -0);
  if (specifier.conversion === "a" && Number.isFinite(value)) {
    return hexadecimalText(specifier, isNegative, Math.abs(value));
  }
  const magnitude = Number.isFinite(value)
    ? finiteText(specifier, doubleToDecimal(Math.abs(value)))
    : "Infinity";
  return signed(specifier, isNegative, magnitude);
}

/** Java pads with zeros first, and only then fills the fraction up to the precision, so the width can be exceeded. */
function hexadecimalText({ flags, width, precision }: Specifier, isNegative: boolean, size: number): string {
  const fractionDigits = precision === undefined ? undefined : Math.max(precision, 1);
  const { whole, fraction, exponent } = hexadecimalParts(size, fractionDigits);
  const prefix = `${signsOf(flags, isNegative)[0]}0x`;
  const mantissa = `${whole}.${fraction}`;
  const power = `p${exponent}`;
  const padded = mantissa.padStart(flags.includes("0") ? width - prefix.length - power.length : 0, "0");
  return prefix + padded + "0".repeat(Math.max((fractionDigits ?? 0) - fraction.length, 0)) + power;
}

function finiteText({ conversion, flags, precision = 6 }: Specifier, decimal: ScaledDecimal): string {
  const withPoint = (digits: string): string =>
    flags.includes("#") && precision === 0 ? `${digits}.` : digits;
  if (conversion === "f") return withPoint(fixedText(decimal, precision));

  const fractionDigits = conversion === "g" ? Math.max(precision, 1) - 1 : precision;
  const { unscaled, scale } = decimal;
  let exponent = unscaled === 0n ? 0 : digitCount(unscaled) - 1 - scale;
  const mantissa = (): string => fixedText({ unscaled, scale: scale + exponent }, fractionDigits);
  if (mantissa().startsWith("10")) exponent++;
  if (conversion === "g" && exponent >= -4 && exponent <= fractionDigits) {
    return fixedText(decimal, fractionDigits - exponent);
  }
  return `${withPoint(mantissa())}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function fixedText({ unscaled, scale }: ScaledDecimal, fractionDigits: number): string {
  const computed = Math.min(fractionDigits, Math.max(scale, 1));
  return formatDecimal(rescale(unscaled, scale, computed), computed) + "0".repeat(fractionDigits - computed);
}
