/** What the generated code of `from_json` and `from_csv` shares. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, type Code, FALSE, not } from "../../../codegen/code.js";
import { AS_VIEW, type Operand, type Representation } from "../../../codegen/operand.js";
import { type Carrier, carrierLike } from "../../../codegen/structs.js";
import type { InlineSite } from "../../expressions/declaration.js";
import { representationOf } from "../../expressions/representation.js";
import type { DataType } from "../../types/data-type.js";
import { sessionZone } from "../../types/session-zone.js";
import { containsType } from "../../types/type-traits.js";
import { isReadable, type ReadableType, readPlain } from "../casts/reading.js";
import { type DatetimeOptions, patternOf } from "./datetime-text.js";

export function isLoadableScalar(type: DataType, options: DatetimeOptions): boolean {
  return type.kind === "string" || (isReadable(type) && patternOf(type, options) === undefined);
}

export function zoneHelperFor(schema: DataType, { settings }: DatetimeOptions): Record<string, unknown> {
  return containsType(schema, ({ kind }) => kind === "timestamp") ? { zone: sessionZone(settings) } : {};
}

export function heldAs(type: DataType): Representation {
  return type.kind === "string" ? AS_VIEW : representationOf(type);
}

/** For any value of the type, or NULL. */
export function carrierFor(builder: CodeBuilder, type: DataType): Carrier {
  const unknown = builder.variable("unknown");
  return carrierLike(builder, { value: unknown, isNull: unknown, representation: heldAs(type) });
}

/** Code that loads a record from its bytes, and at the first unusual value leaves the record to `evaluate`. */
export class Attempt {
  private readonly label: Code;

  constructor(private readonly site: InlineSite) {
    this.label = site.builder.variable("attempt");
  }

  emit(load: () => void, assign: (evaluated: Operand) => void): void {
    const { builder, callEvaluate, operands } = this.site;
    const isLoaded = builder.mutable("isLoaded", FALSE);
    builder.block(code`${this.label}:`, () => {
      load();
      builder.emit(code`${isLoaded} = true;`);
    });
    builder.when(not(isLoaded), () => assign(callEvaluate(operands)));
  }

  giveUpUnless(condition: Code): void {
    this.site.builder.emit(code`if (${not(condition)}) break ${this.label};`);
  }

  read(text: Code, type: ReadableType): Operand {
    const { isRead, value } = readPlain(this.site, text, type);
    this.giveUpUnless(isRead);
    return value();
  }
}
