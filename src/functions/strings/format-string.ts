import { code, type Code, not } from "../../../codegen/code.js";
import { AS_VIEW, named, present } from "../../../codegen/operand.js";
import { newView, toView } from "../../../codegen/strings.js";
import { unlessFailing, unsupported } from "../../../runtime/errors.js";
import {
  applyFormat,
  type ArgumentType,
  parseFormat,
  type Specifier,
} from "../../../runtime/scalars/strings/printf.js";
import { FieldPrinter } from "../../../runtime/scalars/strings/views/field-printer.js";
import type { Value } from "../../../runtime/values.js";
import { type CallSite, type InlineCode, type InlineSite, scalar } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { type DataType, STRING, valueKindOf } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { bitWidthOf, isFloating, isIntegral, isNested, typeSql } from "../../types/type-traits.js";
import { isPrintable, print } from "../casts/printing.js";
import { textFormatter } from "../casts/to-text.js";
import { rememberLast } from "../datetime/remember-last.js";

/** Spark hands the formatter its internal values, so a date, a timestamp or an interval is a plain integer. */
function argumentType(type: DataType, settings: Settings): ArgumentType {
  const name = typeSql(type);
  if (isNested(type) || type.kind === "binary") {
    return {
      name,
      toText() {
        throw unsupported(`Formatting ${name} in \`format_string\``);
      },
    };
  }
  const kind = valueKindOf(type);
  if (type.kind === "decimal" || (kind !== "int" && kind !== "long")) {
    const isHashable = type.kind === "string" || type.kind === "boolean";
    return { name, toText: textFormatter(type, settings, "cast"), isFloating: kind === "float", isHashable };
  }
  const storedBits = kind === "int" ? 32 : 64;
  return { name, toText: String, bits: isIntegral(type) ? bitWidthOf(type) : storedBits, isHashable: true };
}

function isEveryday(
  { conversion, flags, precision, inCapitals }: Specifier,
  type: DataType | undefined,
): boolean {
  if (type === undefined || inCapitals || !/^[-0,<]*$/.test(flags)) return false;
  if (conversion === "d") return isIntegral(type);
  if (conversion === "f") return isFloating(type);
  const isText = type.kind === "string" || (isPrintable(type) && type.kind !== "date");
  return conversion === "s" && precision === undefined && isText;
}

function emitField(
  site: InlineSite,
  result: Code,
  { argument, conversion }: Specifier,
  printer: Code,
  isAnsi: boolean,
): void {
  const { builder } = site;
  const operand = named(builder, "argument", site.operands[argument + 1]);
  const type = site.types[argument + 1];
  builder.when(operand.isNull, () => builder.emit(code`${printer}.appendPlain(${result}, null);`));
  builder.when(not(operand.isNull), () => {
    if (conversion === "f") return builder.emit(code`${printer}.appendFixed(${result}, ${operand.value});`);
    const start = builder.constant("start", code`${result}.end`);
    const printed =
      type.kind === "string"
        ? code`${result}.append(${toView(builder, operand)})`
        : print(builder, result, operand, type, !isAnsi);
    builder.emit(code`${printer}.finish(${printed}, ${start});`);
  });
}

/** Inline code for a constant format whose specifiers are `%s`, `%d` and `%f`. */
function printing(call: CallSite, types: readonly ArgumentType[]): InlineCode {
  const format = call.constant(0);
  const parts = typeof format === "string" ? unlessFailing(() => parseFormat(format)) : undefined;
  const valueTypes = call.types.slice(1);
  const isKnown = (part: string | Specifier): boolean =>
    typeof part === "string" || isEveryday(part, valueTypes[part.argument]);
  if (parts === undefined || !parts.every(isKnown)) return {};

  const printers = parts.map((part) =>
    typeof part === "string" ? null : new FieldPrinter(part, types[part.argument]),
  );
  return {
    helpers: { printers },
    generate(site) {
      const { builder } = site;
      const result = builder.constant("text", code`${newView(builder)}.clear()`);
      parts.forEach((part, index) => {
        if (typeof part === "string") {
          builder.emit(code`${result}.append(${newView(builder, part, "fixed")});`);
        } else {
          emitField(site, result, part, code`${site.helper("printers")}[${index}]`, call.settings.ansi);
        }
      });
      return present(result, AS_VIEW);
    },
  };
}

export const formatString = scalar({
  name: "format_string",
  aliases: ["printf"],
  doc: "Fills in a format of Java's `printf`.",
  examples: [
    ["format_string('%s is no. %03d, at %.1f g/ml', 'W', 74, 19.25D)", "W is no. 074, at 19.3 g/ml"],
  ],
  parameters: { format: STRING, values: repeated(ANY) },
  bind(call) {
    const types = call.types.slice(1).map((type) => argumentType(type, call.settings));
    const parse = rememberLast(parseFormat);
    return {
      ...printing(call, types),
      returns: STRING,
      loops: true,
      acceptsNulls: true,
      nullable: call.nullables[0],
      evaluate: (format: string | null, ...values: Value[]) =>
        format === null ? null : applyFormat(parse(format), values, types),
    };
  },
});
