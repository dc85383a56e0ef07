import { encodeUtf8 } from "../../../../runtime/utf8.js";
import { valueParser } from "../../../functions/formats/datetime-text.js";
import type { Settings } from "../../../types/settings.js";
import { isDatetime, isFloating, isNumeric } from "../../../types/type-traits.js";
import type { FieldParser, TextColumn } from "../text/records.js";
import {
  BOOLEAN_WORDS,
  isMissingMark,
  NON_FINITE,
  readMoment,
  readNumber,
  survivesAsDouble,
} from "./spellings.js";

/**
 * An inferred type takes only the spellings that would have led to it, so that nothing is bent to fit a guess.
 * A declared one also takes whatever a cast does.
 */
export function fieldParser(column: TextColumn, isInferred: boolean, settings: Settings): FieldParser {
  const { type } = column;
  if (type.kind === "string") return (text) => text;
  if (type.kind === "binary") return encodeUtf8;
  const parse = trimmedParser(column, isInferred, settings);
  return (text) => {
    const trimmed = text.trim();
    return trimmed === "" || (column.hasMissingMarks === true && isMissingMark(trimmed))
      ? null
      : parse(trimmed);
  };
}

function trimmedParser(column: TextColumn, isInferred: boolean, settings: Settings): FieldParser {
  const { type, pattern } = column;
  if (type.kind === "null") return () => undefined;
  if (type.kind === "boolean" && isInferred) return (text) => BOOLEAN_WORDS.get(text.toLowerCase());
  const parse = valueParser(type, pattern, settings);
  const respell = isNumeric(type)
    ? plainNumber
    : isDatetime(type) && pattern === undefined
      ? plainMoment
      : undefined;
  return (text) => {
    const plain = respell === undefined ? text : respell(text, column, isInferred);
    return plain === undefined ? undefined : (parse(plain) ?? undefined);
  };
}

function plainNumber(
  text: string,
  { type, decimalMark }: TextColumn,
  isInferred: boolean,
): string | undefined {
  if (isFloating(type) && NON_FINITE.test(text)) return text;
  if (decimalMark === undefined && /[.,]/.test(text)) return undefined;
  const number = readNumber(text, decimalMark ?? ".");
  if (number === undefined || !isInferred) return number?.text;
  const fits = isFloating(type) ? survivesAsDouble(number) : number.isInteger;
  return fits && !number.looksLikeCode ? number.text : undefined;
}

function plainMoment(
  text: string,
  { type, isDayFirst }: TextColumn,
  isInferred: boolean,
): string | undefined {
  const moment = readMoment(text);
  if (moment === undefined) return isInferred ? undefined : text;
  if (moment.needsOrder && isDayFirst === undefined) return undefined;
  const losesPart =
    type.kind === "date" ? moment.time !== "" : type.kind === "timestamp_ntz" && moment.hasZone;
  const date = isDayFirst === false ? moment.monthFirst : moment.dayFirst;
  return date === undefined || (isInferred && losesPart) ? undefined : date + moment.time;
}
