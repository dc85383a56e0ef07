/** `to_json` as generated code, which writes the parts of a value into a view from wherever they are held. */
import { code, type Code, FALSE, not, TRUE } from "../../../codegen/code.js";
import { AS_VIEW, namedInParts, type Operand, present } from "../../../codegen/operand.js";
import { newView, toView } from "../../../codegen/strings.js";
import {
  ARRAY,
  COLON,
  COMMA,
  OBJECT,
  QUOTE,
  TO_CLOSING,
} from "../../../runtime/scalars/formats/json-bytes.js";
import { quoteJson } from "../../../runtime/scalars/formats/json-copy.js";
import { closeJson } from "../../../runtime/scalars/formats/outline/copy.js";
import { appendQuoted } from "../../../runtime/scalars/formats/outline/escapes.js";
import type { InlineCode, InlineSite } from "../../expressions/declaration.js";
import type { DataType, StructType } from "../../types/data-type.js";
import { childTypesOf, containsType, isDatetime, isFloating, isNested } from "../../types/type-traits.js";
import { forEachIndex, partsOfCollection, structFieldOf } from "../collections/elements.js";
import type { JsonWriteOptions } from "./json-writer.js";
import { isEverydayScalar, printScalar, timestampPrinters } from "./scalar-printing.js";
import { isSmallEnoughToInline } from "./schemas.js";

/** Nothing, for the rarer types and options. */
export function jsonPrinting(type: DataType, options: JsonWriteOptions): InlineCode {
  const isRare = (part: DataType): boolean =>
    isNested(part) ? part.kind === "map" && part.keyType.kind !== "string" : !isEverydayScalar(part, options);
  if (options.pretty || options.sortsKeys || containsType(type, isRare) || !isSmallEnoughToInline(type)) {
    return {};
  }
  return {
    loops: true,
    helpers: { appendQuoted, closeJson, ...timestampPrinters(type, options) },
    generate(site) {
      const result = site.builder.constant("json", code`${newView(site.builder)}.clear()`);
      new JsonPrinter(site, result, options.ignoreNullFields).emitPresent(site.operands[0], type);
      return present(result, AS_VIEW);
    },
  };
}

/** Each member is followed by a comma, and the closing bracket replaces the last. */
class JsonPrinter {
  constructor(
    private readonly site: InlineSite,
    private readonly result: Code,
    private readonly ignoresNullFields: boolean,
  ) {}

  emitPresent(value: Operand, type: DataType): void {
    const { site, result } = this;
    const { builder } = site;
    const operand = namedInParts(builder, "part", { ...value, isNull: FALSE });
    if (isNested(type)) {
      const bracket = type.kind === "array" ? ARRAY : OBJECT;
      this.emitByte(bracket);
      if (type.kind === "struct") this.emitFields(operand, type);
      else this.emitEntries(operand, type);
      builder.emit(code`${site.helper("closeJson")}(${result}, ${bracket + TO_CLOSING});`);
    } else if (type.kind === "string") {
      builder.emit(code`${site.helper("appendQuoted")}(${result}, ${toView(builder, operand)});`);
    } else {
      const isQuoted = isFloating(type)
        ? code`!Number.isFinite(${operand.value})`
        : isDatetime(type)
          ? TRUE
          : FALSE;
      builder.when(isQuoted, () => this.emitByte(QUOTE));
      builder.emit(code`${printScalar(site, result, operand, type)};`);
      builder.when(isQuoted, () => this.emitByte(QUOTE));
    }
  }

  private emitMember(operand: Operand, type: DataType): void {
    const { builder } = this.site;
    builder.when(operand.isNull, () => this.emitText("null"));
    builder.when(not(operand.isNull), () => this.emitPresent(operand, type));
    this.emitByte(COMMA);
  }

  private emitFields(struct: Operand, type: StructType): void {
    const { builder } = this.site;
    type.fields.forEach(({ name, dataType }, position) => {
      const field = structFieldOf(builder, struct, type, position);
      builder.when(this.ignoresNullFields ? not(field.isNull) : TRUE, () => {
        this.emitText(`${quoteJson(name)}:`);
        this.emitMember(this.ignoresNullFields ? { ...field, isNull: FALSE } : field, dataType);
      });
    });
  }

  private emitEntries(collection: Operand, type: DataType): void {
    const parts = partsOfCollection(this.site.builder, collection, type);
    const types = childTypesOf(type);
    forEachIndex(this.site.builder, parts[0].length, (index) => {
      if (type.kind === "map") {
        this.emitPresent(parts[0].at(index), types[0]);
        this.emitByte(COLON);
      }
      this.emitMember(parts[parts.length - 1].at(index), types[types.length - 1]);
    });
  }

  private emitByte(byte: number): void {
    this.site.builder.emit(code`${this.result}.appendByte(${byte});`);
  }

  private emitText(text: string): void {
    const { builder } = this.site;
    builder.emit(code`${this.result}.append(${newView(builder, text, "fixed")});`);
  }
}
