import { absent, AS_VIEW, binaryInView, present } from "../../../codegen/operand.js";
import { toView } from "../../../codegen/strings.js";
import { internalError, QueryError } from "../../../runtime/errors.js";
import { cutIfUtf8 } from "../../../runtime/scalars/strings/views/binary-text.js";
import { decodeUtf8, encodeUtf8 } from "../../../runtime/utf8.js";
import type { ArrayValue, MapValue, Value } from "../../../runtime/values.js";
import type { Implementation } from "../../expressions/declaration.js";
import type { CastMode } from "../../expressions/recipe.js";
import { representationOf } from "../../expressions/representation.js";
import { type DataType, STRING, type StringType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import {
  bitWidthOf,
  childTypesOf,
  isNested,
  isTemporal,
  type NestedType,
  sameType,
  typeSql,
} from "../../types/type-traits.js";
import { datetimeCast } from "../datetime/casts.js";
import { textParser } from "./from-text.js";
import { type Conversion, numericConversion } from "./numeric.js";
import type { ExactNumber } from "./overflow.js";
import { generateToText } from "./printing.js";
import { generateFromText } from "./reading.js";
import { castMayGiveNull, withoutLengthLimits } from "./rules.js";
import { textFormatter } from "./to-text.js";

const UNCHANGED: Conversion = { evaluate: (value: Value) => value, generate: ({ operands }) => operands[0] };

/** A function that reads its argument as a view, as a digest does, finds the bytes where they lie. */
const TEXT_TO_BINARY: Conversion = {
  evaluate: encodeUtf8,
  generate: ({ builder, operands: [text] }) => binaryInView(present(toView(builder, text), AS_VIEW)),
};

const BINARY_TO_TEXT: Conversion = { evaluate: decodeUtf8, onBytes: cutIfUtf8, mayDecline: true };

/** The cast must be one that `canCast` allows. A CHAR or VARCHAR target enforces its length, and gives STRING. */
export function castImplementation(
  from: DataType,
  to: DataType,
  mode: CastMode,
  settings: Settings,
): Implementation {
  const hasLimit = to.kind === "string" && to.limit !== undefined;
  if (from.kind !== "null" && !hasLimit && !sameType(from, to) && (isTemporal(from) || isTemporal(to))) {
    const implementation = datetimeCast(from, to, mode, settings);
    if (implementation === undefined) throw missingCast(from, to);
    return implementation;
  }
  return {
    ...conversion(from, to, mode, settings),
    returns: withoutLengthLimits(to),
    nullable: castMayGiveNull(from, to) || (mode === "try" && !sameType(from, to)),
  };
}

function conversion(from: DataType, to: DataType, mode: CastMode, settings: Settings): Conversion {
  if (from.kind === "null") return { evaluate: () => null, generate: () => absent(representationOf(to)) };
  if (sameType(from, to)) return UNCHANGED;
  if (to.kind === "string") return toText(from, to, mode, settings);
  if (isNested(from)) return nestedConversion(from, to, mode, settings);
  if (isTemporal(from) || isTemporal(to) || isNested(to) || to.kind === "null" || from.kind === "binary") {
    throw missingCast(from, to);
  }
  if (from.kind === "string") {
    return to.kind === "binary"
      ? TEXT_TO_BINARY
      : { evaluate: textParser(to, mode), generate: (site) => generateFromText(site, to) };
  }
  if (to.kind === "binary") {
    return { evaluate: (value: ExactNumber) => bigEndian(value, bitWidthOf(from) / 8) };
  }
  return numericConversion(from, to, mode);
}

function missingCast(from: DataType, to: DataType): QueryError {
  return internalError(`No cast from ${typeSql(from)} to ${typeSql(to)}.`);
}

function toText(from: DataType, { limit }: StringType, mode: CastMode, settings: Settings): Conversion {
  if (limit === undefined) {
    if (from.kind === "binary") return BINARY_TO_TEXT;
    const evaluate = textFormatter(from, { ...settings, ansi: mode !== "legacy" }, "cast");
    return { evaluate, generate: (site) => generateToText(site, from, mode === "legacy") };
  }
  const format = castImplementation(from, STRING, mode, settings).evaluate;
  return {
    evaluate: (value: never) => {
      const text = format(value) as string;
      const characters = [...text];
      if (characters.slice(limit.length).some((character) => character !== " ")) {
        throw new QueryError("EXCEED_LIMIT_LENGTH", `'${text}' is longer than the limit of ${limit.length}.`);
      }
      const padding = limit.kind === "char" ? Math.max(0, limit.length - characters.length) : 0;
      return characters.slice(0, limit.length).join("") + " ".repeat(padding);
    },
  };
}

function bigEndian(value: ExactNumber, length: number): Uint8Array {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setBigInt64(0, BigInt(value));
  return bytes.slice(-length);
}

function nestedConversion(from: NestedType, to: DataType, mode: CastMode, settings: Settings): Conversion {
  const targets = childTypesOf(to);
  const parts = childTypesOf(from).map((source, index) => {
    const { evaluate } = castImplementation(source, targets[index], mode, settings);
    return (value: Value): Value => (value === null ? null : evaluate(value as never));
  });
  switch (from.kind) {
    case "array":
      return { evaluate: (elements: ArrayValue) => elements.map(parts[0]) };
    case "map":
      return {
        evaluate: ({ keys, values }: MapValue) => ({
          keys: keys.map(parts[0]),
          values: values.map(parts[1]),
        }),
      };
    case "struct":
      return { evaluate: (fields: ArrayValue) => fields.map((field, index) => parts[index](field)) };
  }
}
