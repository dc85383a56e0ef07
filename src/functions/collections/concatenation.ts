/** Functions that take strings as well as arrays, or turn one into the other. */
import { code } from "../../../codegen/code.js";
import { AS_VIEW, present } from "../../../codegen/operand.js";
import { newView, toView } from "../../../codegen/strings.js";
import { concatArrays, concatBytes } from "../../../runtime/scalars/collections/arrays.js";
import { writeReversed } from "../../../runtime/scalars/strings/views/writing.js";
import type { ArrayValue } from "../../../runtime/values.js";
import { type Implementation, scalar } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { ANY, ANY_ARRAY, exactly, oneOf, optional, repeated } from "../../expressions/parameters.js";
import { ArrayType, STRING } from "../../types/data-type.js";
import { booleanEntry, type Settings } from "../../types/settings.js";
import { isNested } from "../../types/type-traits.js";
import { castTo } from "../casts/cast.js";
import { implicitCast } from "../coercion/implicit-cast.js";
import { mergedType } from "../conditionals/merged-type.js";
import { generateConcatenated } from "./building-loops.js";
import { listTypes, mismatch, unexpectedType } from "./checks.js";
import { widenAll } from "./common-types.js";
import { generateJoinedElements, generateReversed } from "./loops.js";

function coerceParts(parts: readonly Expression[], settings: Settings, name: string): readonly Expression[] {
  const allAre = (kind: string): boolean => parts.every((part) => part.dataType.kind === kind);
  if (allAre("array")) return widenAll(parts, settings, name);
  if (allAre("binary") && !booleanEntry(settings.entries, "spark.sql.function.concatBinaryAsString", false)) {
    return parts;
  }
  const texts = parts.map((part, index) => {
    const { dataType } = part;
    const text =
      dataType.kind === "array" || dataType.kind === "string" ? part : implicitCast(part, STRING, settings);
    if (text === undefined) throw unexpectedType(name, index, "a STRING, a BINARY or an ARRAY", dataType);
    return text;
  });
  if (texts.every((text) => text.dataType.kind === "string")) return texts;
  throw mismatch(
    "DATA_DIFF_TYPES",
    `\`${name}\` cannot join ${listTypes(parts.map((part) => part.dataType))}.`,
  );
}

const CONCAT_STRINGS: Implementation = {
  returns: STRING,
  evaluate: (...parts: string[]) => parts.join(""),
  generate({ builder, operands }) {
    const joined = builder.constant("joined", code`${newView(builder)}.clear()`);
    builder.emit(...operands.map((part) => code`${joined}.append(${toView(builder, part)});`));
    return present(joined, AS_VIEW);
  },
};

export const concat = scalar({
  name: "concat",
  fails: "never",
  doc: "Joins strings, binaries or arrays end to end, as `||` does. It is NULL if any part is.",
  examples: [["concat('No. ', 5), concat(array(3), array(5, 8))", "No. 5\t[3,5,8]"]],
  parameters: { parts: repeated(ANY) },
  coerce: coerceParts,
  bind({ name, types }) {
    switch (types[0]?.kind) {
      case "array":
        return {
          returns: mergedType(types),
          evaluate: (...parts: ArrayValue[]) => concatArrays(parts, name),
          generate: generateConcatenated,
        };
      case "binary":
        return { returns: types[0], evaluate: (...parts: Uint8Array[]) => concatBytes(parts) };
      default:
        return CONCAT_STRINGS;
    }
  },
});

export const reverse = scalar({
  name: "reverse",
  doc: "The characters of a string, or the elements of an array, in the opposite order.",
  examples: [["reverse('stressed'), reverse(array(3, 5, 8))", "desserts\t[8,5,3]"]],
  parameters: { input: oneOf(STRING, ANY_ARRAY) },
  bind: ({ types: [type] }) => ({
    returns: type,
    onBytes: type.kind === "string" ? writeReversed : undefined,
    generate: type.kind === "array" ? generateReversed : undefined,
    evaluate:
      type.kind === "array"
        ? (array: ArrayValue) => array.toReversed()
        : (text: string) => Array.from(text).reverse().join(""),
  }),
});

export const arrayJoin = scalar({
  name: "array_join",
  doc: "Joins the elements as text, with a delimiter between them. NULLs are left out unless a replacement is given.",
  examples: [["array_join(array(3, NULL, 8), '-'), array_join(array(3, NULL, 8), '-', '?')", "3-8\t3-?-8"]],
  parameters: {
    array: exactly(new ArrayType(STRING)),
    delimiter: exactly(STRING),
    nullReplacement: optional(exactly(STRING)),
  },
  coerce([array, ...rest], settings) {
    const type = array.dataType;
    const holdsAtoms = type.kind === "array" && !isNested(type.elementType);
    return [holdsAtoms ? castTo(array, new ArrayType(STRING, type.containsNull), settings) : array, ...rest];
  },
  returns: STRING,
  generate: generateJoinedElements,
  evaluate(array: ArrayValue, delimiter: string, nullReplacement?: string) {
    const parts =
      nullReplacement === undefined
        ? array.filter((element) => element !== null)
        : array.map((element) => element ?? nullReplacement);
    return parts.join(delimiter);
  },
});
