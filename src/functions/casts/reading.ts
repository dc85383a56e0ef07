/** Generated code that reads the usual spellings of a type from a view, and leaves all other text to `evaluate`. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, type Code, invoke, term } from "../../../codegen/code.js";
import { fromNumber, fromWords, scaleUp } from "../../../codegen/integers.js";
import { AS_BOOLEAN, AS_FLOAT, type Operand, present } from "../../../codegen/operand.js";
import { clamp, INT64_RANGE, type Range, SAFE_RANGE } from "../../../codegen/range.js";
import { toView } from "../../../codegen/strings.js";
import type { InlineSite } from "../../expressions/declaration.js";
import { rangeOfType } from "../../expressions/representation.js";
import { type DataType, DecimalType, type TypeIn } from "../../types/data-type.js";
import { type DatetimeType, isDatetime, isNumeric, type NumericType } from "../../types/type-traits.js";
import { inlineWhen } from "../arithmetic/inline.js";

export type ReadableType = NumericType | DatetimeType | TypeIn<"boolean">;

interface Reading {
  readonly isRead: Code;
  /** It may emit code, and is called only where `isRead` holds. */
  value(): Operand;
}

/** A DECIMAL of a greater scale is read at this one, so that a double still holds its whole digits. */
const MAX_READ_SCALE = 6;

export function isReadable(type: DataType): type is ReadableType {
  return isNumeric(type) || isDatetime(type) || type.kind === "boolean";
}

/** For a call that gives an integer or NaN. */
export function checked(builder: CodeBuilder, call: Code, range: Range): Reading {
  const read = builder.constant("read", call);
  return {
    isRead: term`${read} >= ${Number(range.min)} && ${read} <= ${Number(range.max)}`,
    value: () => fromNumber(read, range),
  };
}

function unlessNaN(builder: CodeBuilder, call: Code, valueOf: (read: Code) => Operand): Reading {
  const read = builder.constant("read", call);
  return { isRead: term`${read} === ${read}`, value: () => valueOf(read) };
}

function readDecimal(builder: CodeBuilder, text: Code, { precision, scale }: DecimalType): Reading {
  const missing = Math.max(0, scale - MAX_READ_SCALE);
  const range = clamp(rangeOfType(new DecimalType(precision - missing, scale - missing)), SAFE_RANGE);
  const { isRead, value } = checked(builder, invoke(code`runtime.readDecimal`, text, scale - missing), range);
  return { isRead, value: () => scaleUp(builder, value(), missing) };
}

/** A TIMESTAMP needs the helper `zone`. */
export function readPlain({ builder, helper }: InlineSite, text: Code, type: ReadableType): Reading {
  switch (type.kind) {
    case "boolean":
      return unlessNaN(builder, invoke(code`runtime.readBoolean`, text), (read) =>
        present(term`${read} === 1`, AS_BOOLEAN),
      );
    case "float":
      return unlessNaN(builder, invoke(code`runtime.readFloat`, text), (read) => present(read, AS_FLOAT));
    case "double":
      return unlessNaN(builder, invoke(code`runtime.readDouble`, text), (read) => present(read, AS_FLOAT));
    case "decimal":
      return readDecimal(builder, text, type);
    case "long": {
      const word = (index: number): Code => builder.constant("word", code`runtime.wordsRead[${index}]`);
      const isRead = builder.constant("isRead", invoke(code`runtime.readLong`, text));
      return { isRead, value: () => fromWords([word(0), word(1)], INT64_RANGE) };
    }
    case "date":
      return checked(builder, invoke(code`runtime.readDate`, text), rangeOfType(type));
    case "timestamp":
      return checked(builder, invoke(code`runtime.readTimestamp`, text, helper("zone")), SAFE_RANGE);
    case "timestamp_ntz":
      return checked(builder, invoke(code`runtime.readTimestamp`, text), SAFE_RANGE);
    case "byte":
    case "short":
    case "int":
      return checked(builder, invoke(code`runtime.readInteger`, text), rangeOfType(type));
  }
}

/** What `finish` makes of the value that was read, or else the result of `evaluate`. */
export function plainOrEvaluated(
  site: InlineSite,
  { isRead, value }: Reading,
  finish: (value: Operand) => Operand = (read) => read,
): Operand {
  return inlineWhen(site, isRead, () => finish(value()));
}

export function generateFromText(site: InlineSite, to: ReadableType): Operand {
  return plainOrEvaluated(site, readPlain(site, toView(site.builder, site.operands[0]), to));
}
