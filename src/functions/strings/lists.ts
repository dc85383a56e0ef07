/** Functions over any number of strings. */
import { firstMatch } from "../../../codegen/branches.js";
import { allOf, code, FALSE, not, term } from "../../../codegen/code.js";
import { reusableOperands } from "../../../codegen/null-safe.js";
import { absent, AS_VIEW, type Operand } from "../../../codegen/operand.js";
import { newView, toView } from "../../../codegen/strings.js";
import { QueryError } from "../../../runtime/errors.js";
import { checkTextLength } from "../../../runtime/scalars/strings/limits.js";
import type { Value } from "../../../runtime/values.js";
import { type InlineSite, scalar } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { ArrayType, BINARY, INT, STRING } from "../../types/data-type.js";
import { booleanEntry } from "../../types/settings.js";
import { implicitCast } from "../coercion/implicit-cast.js";
import { unexpectedType } from "../collections/checks.js";
import { elementsOf, forEachIndex } from "../collections/elements.js";
import { TEXT_OR_BINARY, textUnlessAllBinary } from "./text-or-binary.js";

function generateChoice(site: InlineSite, fails: boolean): Operand {
  const { builder } = site;
  const operands = reusableOperands(builder, site.operands);
  const [index, ...choices] = operands;
  const isGiven = not(index.isNull);
  const isOutside = term`${index.value} < 1 || ${index.value} > ${choices.length}`;
  if (fails) site.failWhen(allOf([isGiven, isOutside]), operands);
  const branches = choices.map((choice, position) => () => ({
    condition: allOf([isGiven, term`${index.value} === ${position + 1}`]),
    result: () => choice,
  }));
  return firstMatch(builder, branches, () => absent(choices[0].representation));
}

export const elt = scalar({
  name: "elt",
  doc: "The choice at an index that counts from 1. If there is none, it is an error in ANSI mode and NULL otherwise.",
  examples: [["elt(2, 'iron', 'tin', 'zinc')", "tin"]],
  foldsLate: true,
  parameters: { index: INT, choice: TEXT_OR_BINARY, choices: repeated(TEXT_OR_BINARY) },
  coerce(args, settings, name) {
    const [index, ...choices] = args;
    if (booleanEntry(settings.entries, "spark.sql.function.eltOutputAsString", false)) {
      return [index, ...choices.map((choice) => implicitCast(choice, STRING, settings) ?? choice)];
    }
    return [index, ...textUnlessAllBinary([...choices.keys()])(choices, settings, name)];
  },
  bind: ({ types, settings }) => ({
    returns: types[1].kind === "binary" ? BINARY : STRING,
    acceptsNulls: true,
    nullable: true,
    generate: (site) => generateChoice(site, settings.ansi),
    evaluate(index: number | null, ...choices: Value[]) {
      if (index === null) return null;
      if (index >= 1 && index <= choices.length) return choices[index - 1];
      if (!settings.ansi) return null;
      throw new QueryError(
        "INVALID_ARRAY_INDEX",
        `\`elt\` has ${choices.length} choices, so none at index ${index}.`,
      );
    },
  }),
});

type Part = string | null;

function generateJoined({ builder, operands, types }: InlineSite): Operand {
  const [separator, ...parts] = reusableOperands(builder, operands);
  const joined = builder.constant("joined", code`${newView(builder)}.clear()`);
  const separatorView = builder.reusable("separator", toView(builder, separator));
  const hasPart = builder.mutable("hasPart", FALSE);
  const append = (part: Operand): void =>
    builder.when(not(part.isNull), () =>
      builder.emit(
        code`if (${hasPart}) ${joined}.append(${separatorView});`,
        code`${joined}.append(${toView(builder, part)});`,
        code`${hasPart} = true;`,
      ),
    );
  parts.forEach((part, position) => {
    const type = types[position + 1];
    if (type.kind !== "array") return append(part);
    const elements = elementsOf(builder, part, type);
    forEachIndex(builder, elements.length, (index) => append(elements.at(index)));
  });
  return { value: joined, isNull: separator.isNull, representation: AS_VIEW };
}

export const concatWs = scalar({
  name: "concat_ws",
  doc: "Joins strings, and the elements of arrays of strings, with a separator. NULLs are left out.",
  examples: [["concat_ws('-', 'a', NULL, array('b', 'c'))", "a-b-c"]],
  parameters: { separator: STRING, parts: repeated(ANY) },
  coerce: (args, settings, name) =>
    args.map((arg, index) => {
      const type = index > 0 && arg.dataType.kind === "array" ? new ArrayType(STRING) : STRING;
      const cast = implicitCast(arg, type, settings);
      if (cast === undefined) throw unexpectedType(name, index, "a STRING or an ARRAY<STRING>", arg.dataType);
      return cast;
    }),
  bind: ({ nullables }) => ({
    returns: STRING,
    acceptsNulls: true,
    generate: generateJoined,
    nullable: nullables[0],
    evaluate(separator: Part, ...parts: (Part | Part[])[]) {
      if (separator === null) return null;
      let joined: Part = null;
      for (const part of parts.some(Array.isArray) ? parts.flat() : (parts as Part[])) {
        if (part === null) continue;
        joined = joined === null ? part : joined + separator + part;
        checkTextLength(joined.length, "concat_ws");
      }
      return joined ?? "";
    },
  }),
});
