/** The MAP of options that the JSON and CSV functions take last. */
import { QueryError, unsupported } from "../../../runtime/errors.js";
import type { MapValue } from "../../../runtime/values.js";
import { NULL } from "../../types/data-type.js";
import { typeSql } from "../../types/type-traits.js";
import type { CallSite, Signature } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import type { DatetimeOptions } from "./datetime-text.js";
import { isCallOf } from "../../expressions/call.js";
import { map } from "../collections/constructors.js";

/** Spark checks the values of all of a format's options, also of those that the function has no use for. */
const CHECKED_OPTIONS = {
  csv: {
    flags: `header inferSchema ignoreLeadingWhiteSpace ignoreTrailingWhiteSpace multiLine preferDate escapeQuotes
      quoteAll enforceSchema enableDateTimeParsingFallback columnPruning`,
    integers: ["maxColumns", "maxCharsPerColumn", "inputBufferSize"],
  },
  json: {
    flags: `primitivesAsString prefersDecimal allowComments allowUnquotedFieldNames allowSingleQuotes
      allowNumericLeadingZeros allowNonNumericNumbers allowBackslashEscapingAnyCharacter allowUnquotedControlChars
      dropFieldIfAllNull ignoreNullFields multiLine pretty inferTimestamp writeNonAsciiCharacterAsCodePoint
      enableDateTimeParsingFallback`,
    integers: ["maxNestingDepth", "maxNumLen", "maxStringLen"],
  },
};

/** Names match in any letter case. As in Spark, a name that means nothing is ignored. */
export class FormatOptions {
  private readonly values = new Map<string, string>();

  constructor(
    private readonly call: CallSite,
    index: number,
  ) {
    if (index >= call.types.length) return;
    const { keys, values } = constantMap(call, index);
    for (const [position, key] of keys.entries()) {
      const value = values[position];
      if (value === null) {
        throw new QueryError(
          "FAILED_FUNCTION_CALL",
          `The option \`${key as string}\` of \`${call.name}\` is NULL.`,
        );
      }
      this.values.set((key as string).toLowerCase(), value as string);
    }
    const locale = this.text("locale");
    if (locale !== undefined && !/^en(-US)?$/i.test(locale)) throw unsupported(`The locale '${locale}'`);
    this.checkValues(call.name.endsWith("csv") ? "csv" : "json");
  }

  private checkValues(format: keyof typeof CHECKED_OPTIONS): void {
    const { flags, integers } = CHECKED_OPTIONS[format];
    for (const name of flags.split(/\s+/)) this.flag(name);
    for (const name of integers) {
      if (!/^[+-]?\d+$/.test(this.text(name) ?? "0")) throw this.invalid(name, "a whole number");
    }
    if (Number.isNaN(Number(this.text("samplingRatio") ?? 1))) {
      throw this.invalid("samplingRatio", "a number");
    }
  }

  text(name: string): string | undefined {
    return this.values.get(name.toLowerCase());
  }

  flag(name: string, fallback = false): boolean {
    const text = this.text(name)?.toLowerCase();
    if (text === undefined) return fallback;
    if (text !== "true" && text !== "false") throw this.invalid(name, "true or false");
    return text === "true";
  }

  /** One character, or empty for none. */
  character(name: string, fallback: string): string {
    const text = this.text(name) ?? fallback;
    if (text.length > 1) throw this.invalid(name, "at most one character");
    return text.replace("\0", "");
  }

  /** A setting of the session that an option overrides. */
  setting(key: string): string | undefined {
    return this.call.settings.entries.get(key);
  }

  get datetimes(): DatetimeOptions {
    const { settings } = this.call;
    return {
      dateFormat: this.text("dateFormat"),
      timestampFormat: this.text("timestampFormat"),
      timestampNtzFormat: this.text("timestampNTZFormat"),
      settings: { ...settings, timeZone: this.text("timeZone") ?? settings.timeZone },
    };
  }

  invalid(name: string, expected: string): QueryError {
    const reason = `The option \`${name}\` of \`${this.call.name}\` must be ${expected}, not '${this.text(name)}'.`;
    return new QueryError("INVALID_OPTIONS.INVALID_VALUE", reason);
  }
}

/** Anything but a call of `map` becomes NULL, which is refused once the other arguments have been checked. */
export function optionsAt(index: number): NonNullable<Signature["coerce"]> {
  const isWrittenOut = (arg: Expression): boolean => isCallOf(arg, map) || arg instanceof Literal;
  return (args) =>
    args.map((arg, position) => (position !== index || isWrittenOut(arg) ? arg : new Literal(null, NULL)));
}

function constantMap(call: CallSite, index: number): MapValue {
  const type = call.types[index];
  const subject = `The options of \`${call.name}\` must be`;
  if (type.kind === "map" && (type.keyType.kind !== "string" || type.valueType.kind !== "string")) {
    throw new QueryError(
      "INVALID_OPTIONS.NON_STRING_TYPE",
      `${subject} MAP<STRING, STRING>, not ${typeSql(type)}.`,
    );
  }
  const map = type.kind === "map" ? call.constant(index) : undefined;
  if (map !== undefined && map !== null) return map as MapValue;
  throw new QueryError("INVALID_OPTIONS.NON_MAP_FUNCTION", `${subject} a call of \`map\` with constants.`);
}

/** The generated column name shows neither the schema nor the options. */
export function namedByInput([input]: readonly string[], name: string): string {
  return `${name}(${input})`;
}
