/** `copyValue` for an outlined value: without spaces, and its fractions respelt as DOUBLEs. */
import type { StringView } from "../../strings/views/string-view.js";
import {
  ARRAY,
  COLON,
  COMMA,
  isDigit,
  MINUS,
  OBJECT,
  POINT,
  QUOTE,
  TO_CLOSING,
  ZERO,
} from "../json-bytes.js";
import { copyValue } from "../json-copy.js";
import { JsonReader } from "../json-reader.js";
import {
  END,
  ESCAPED_NAME,
  ESCAPED_TEXT,
  FIRST_BYTE,
  FRACTIONAL,
  NAME_END,
  NAME_START,
  NEXT,
  NODE_SIZE,
  NONE,
  START,
  TRAITS,
} from "./nodes.js";

const READER = new JsonReader({});
/** A character beyond the BMP starts with this byte or a greater one. */
const FOUR_BYTE_LEAD = 0xf0;
/** A number of this many digits prints from its double as it was written. */
const EXACT_DIGITS = 15;
/** With more digits before the point, or more zeros after it, a DOUBLE is printed with an exponent. */
const MAX_WHOLE_DIGITS = 7;
const MAX_LEADING_ZEROS = 2;

/** Most scalars need no copy, and are cut from the document. */
export function writeCopy(result: StringView, text: StringView, nodes: Int32Array, node: number): StringView {
  const end = verbatimEnd(text.bytes, nodes, node);
  return end === NONE
    ? appendCopy(result.clear(), text, nodes, node)
    : result.cut(text, nodes[node + START], end);
}

export function appendCopy(
  result: StringView,
  text: StringView,
  nodes: Int32Array,
  node: number,
): StringView {
  const first = nodes[node + TRAITS] & FIRST_BYTE;
  if (first !== OBJECT && first !== ARRAY) {
    const start = nodes[node + START];
    const end = verbatimEnd(text.bytes, nodes, node);
    return end === NONE
      ? appendRespelt(result, text, start, nodes[node + END])
      : result.appendSpan(text, start, end);
  }
  result.appendByte(first);
  for (let child = node + NODE_SIZE; child < nodes[node + NEXT]; child = nodes[child + NEXT]) {
    if (first === OBJECT) appendName(result, text, nodes, child).appendByte(COLON);
    appendCopy(result, text, nodes, child).appendByte(COMMA);
  }
  return closeJson(result, first + TO_CLOSING);
}

/** Ends an object or an array, each of whose members was followed by a comma. */
export function closeJson(result: StringView, bracket: number): StringView {
  if (result.bytes[result.end - 1] === COMMA) result.end--;
  return result.appendByte(bracket);
}

function appendName(result: StringView, text: StringView, nodes: Int32Array, node: number): StringView {
  const start = nodes[node + NAME_START] - 1;
  const end = nodes[node + NAME_END] + 1;
  const isVerbatim = (nodes[node + TRAITS] & ESCAPED_NAME) === 0 && isWithinBmp(text.bytes, start, end);
  return isVerbatim ? result.appendSpan(text, start, end) : appendRespelt(result, text, start, end);
}

function appendRespelt(result: StringView, text: StringView, start: number, end: number): StringView {
  return result.appendString(READER.readBytes(text.bytes, start, end, copyValue) as string);
}

/** Where a value's copy ends, if it is the value's own text or the start of it; otherwise `NONE`. */
function verbatimEnd(bytes: Uint8Array, nodes: Int32Array, node: number): number {
  const traits = nodes[node + TRAITS];
  const first = traits & FIRST_BYTE;
  const start = nodes[node + START];
  const end = nodes[node + END];
  if (first === OBJECT || first === ARRAY) return NONE;
  if (first === QUOTE) return (traits & ESCAPED_TEXT) === 0 && isWithinBmp(bytes, start, end) ? end : NONE;
  if ((traits & FRACTIONAL) !== 0) return fractionEnd(bytes, first === MINUS ? start + 1 : start, end);
  return first === MINUS && bytes[start + 1] === ZERO ? NONE : end;
}

function isWithinBmp(bytes: Uint8Array, start: number, end: number): boolean {
  for (let position = start; position < end; position++) {
    if (bytes[position] >= FOUR_BYTE_LEAD) return false;
  }
  return true;
}

/** An everyday fraction loses only the zeros at its end. */
function fractionEnd(bytes: Uint8Array, start: number, end: number): number {
  let point = start;
  while (isDigit(bytes[point])) point++;
  if (bytes[point] !== POINT || point - start > MAX_WHOLE_DIGITS) return NONE;
  let firstSignificant = NONE;
  let lastSignificant = point + 1;
  for (let position = point + 1; position < end; position++) {
    if (!isDigit(bytes[position])) return NONE;
    if (bytes[position] === ZERO) continue;
    if (firstSignificant === NONE) firstSignificant = position;
    lastSignificant = position;
  }
  const isTiny = bytes[start] === ZERO && firstSignificant - point - 1 > MAX_LEADING_ZEROS;
  return isTiny || lastSignificant - start > EXACT_DIGITS ? NONE : lastSignificant + 1;
}
