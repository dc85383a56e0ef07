import type { Value } from "../../../values.js";
import { MINUS, POINT, SPACE, ZERO } from "../../formats/json-bytes.js";
import { EXACT_POWERS } from "../../numbers/decimal.js";
import { applyFormat, type ArgumentType, type Specifier } from "../printf.js";
import { countCharacters } from "./characters.js";
import { appendUnsigned, groupDigits, roundToScale } from "./number-text.js";
import type { StringView } from "./string-view.js";

const DEFAULT_PRECISION = 6;
/** A character that starts with this byte or a greater one is two units in Java. */
const FOUR_BYTE_LEAD = 0xf0;

/** Writes one specifier of `printf` into a view. Of the flags it knows `-`, `0` and `,`. */
export class FieldPrinter {
  private readonly specifier: Specifier;
  private readonly groups: boolean;
  private readonly padsRight: boolean;
  private readonly padsWithZeros: boolean;

  constructor(
    specifier: Specifier,
    private readonly type: ArgumentType,
  ) {
    this.specifier = { ...specifier, argument: 0 };
    this.groups = specifier.flags.includes(",");
    this.padsRight = specifier.flags.includes("-");
    this.padsWithZeros = specifier.flags.includes("0");
  }

  appendPlain(result: StringView, value: Value): StringView {
    return result.appendString(applyFormat([this.specifier], [value], [this.type]));
  }

  appendFixed(result: StringView, value: number): StringView {
    const precision = this.specifier.precision ?? DEFAULT_PRECISION;
    const rounded = roundToScale(Math.abs(value), precision, "up");
    if (Number.isNaN(rounded)) return this.appendPlain(result, value);
    const start = result.end;
    if (value < 0 || Object.is(value, -0)) result.appendByte(MINUS);
    const whole = Math.floor(rounded / EXACT_POWERS[precision]);
    this.group(appendUnsigned(result, whole, 1), start);
    if (precision > 0) {
      appendUnsigned(result.appendByte(POINT), rounded - whole * EXACT_POWERS[precision], precision);
    }
    return this.pad(result, start);
  }

  /** For a text or an integer that has been written from `start` on. */
  finish(result: StringView, start: number): StringView {
    return this.pad(this.group(result, start), start);
  }

  private group(result: StringView, start: number): StringView {
    return this.groups ? groupDigits(result, afterSign(result, start), 3) : result;
  }

  private pad(result: StringView, start: number): StringView {
    const { width } = this.specifier;
    const missing = width === 0 ? 0 : width - countUnits(result, start);
    if (missing <= 0) return result;
    const { bytes, end } = result.reserve(missing);
    const gap = this.padsRight ? end : this.padsWithZeros ? afterSign(result, start) : start;
    for (let position = end - 1; position >= gap; position--) bytes[position + missing] = bytes[position];
    for (let position = gap; position < gap + missing; position++) {
      bytes[position] = this.padsWithZeros ? ZERO : SPACE;
    }
    result.end = end + missing;
    return result;
  }
}

function afterSign({ bytes }: StringView, start: number): number {
  return bytes[start] === MINUS ? start + 1 : start;
}

function countUnits(text: StringView, start: number): number {
  let units = countCharacters(text, start);
  for (let position = start; position < text.end; position++) {
    units += Number(text.bytes[position] >= FOUR_BYTE_LEAD);
  }
  return units;
}
