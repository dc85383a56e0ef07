/** Outlines one document. It is the twin of `assembly/json.ts`, and also serves for documents that are too large for that. */
import type { StringView } from "../../strings/views/string-view.js";
import {
  ARRAY,
  COLON,
  COMMA,
  isDigit,
  LETTER_E,
  LETTER_F,
  LETTER_T,
  LETTER_U,
  LINE_FEED,
  LOWER_CASE_BIT,
  MINUS,
  NULL_WORD,
  OBJECT,
  PLUS,
  POINT,
  QUOTE,
  RETURN,
  SPACE,
  TAB,
  TO_CLOSING,
  ZERO,
} from "../json-bytes.js";
import { hexUnitAt, nextSpecialByte, UNESCAPED } from "./escapes.js";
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

const MAX_DEPTH = 200;

/**
 * Fills `nodes` from `root` on, and tells whether the text starts with an object or an array in standard JSON.
 * A token may run past the text's end: checking once for each value is enough to notice.
 */
export function scanDocument(text: StringView, nodes: Int32Array, root: number): boolean {
  const { bytes, end } = text;
  let position = text.start;
  let parent = NONE;
  let container = NONE;
  let depth = 0;
  for (let node = root; node + NODE_SIZE <= nodes.length && position < end;) {
    position = pastBlanks(bytes, position);
    nodes[node + TRAITS] = 0;
    if (container === OBJECT) {
      if (bytes[position] !== QUOTE) return false;
      nodes[node + NAME_START] = position + 1;
      position = pastString(text, position, nodes, node, ESCAPED_NAME);
      if (position === NONE) return false;
      nodes[node + NAME_END] = position - 1;
      position = pastBlanks(bytes, position);
      if (bytes[position] !== COLON) return false;
      position = pastBlanks(bytes, position + 1);
    }

    const first = bytes[position];
    nodes[node + START] = position;
    nodes[node + TRAITS] |= first;
    if (first === OBJECT || first === ARRAY) {
      if (++depth > MAX_DEPTH) return false;
      // Until it closes, a container's NEXT holds its parent.
      nodes[node + NEXT] = parent;
      parent = node;
      container = first;
      node += NODE_SIZE;
      position = pastBlanks(bytes, position + 1);
      if (bytes[position] !== first + TO_CLOSING) continue;
    } else {
      position =
        first === QUOTE
          ? pastString(text, position, nodes, node, ESCAPED_TEXT)
          : pastBareScalar(bytes, position, nodes, node);
      if (position === NONE || parent === NONE) return false;
      nodes[node + END] = position;
      nodes[node + NEXT] = node + NODE_SIZE;
      node += NODE_SIZE;
    }

    for (;;) {
      position = pastBlanks(bytes, position);
      const separator = bytes[position++];
      if (separator === COMMA) break;
      if (separator !== container + TO_CLOSING) return false;
      const closed = parent;
      parent = nodes[closed + NEXT];
      nodes[closed + END] = position;
      nodes[closed + NEXT] = node;
      if (--depth === 0) return position <= end;
      container = nodes[parent + TRAITS] & FIRST_BYTE;
    }
  }
  return false;
}

function pastBlanks(bytes: Uint8Array, start: number): number {
  let position = start;
  while (bytes[position] <= SPACE && isBlank(bytes[position])) position++;
  return position;
}

function isBlank(byte: number): boolean {
  return byte === SPACE || byte === LINE_FEED || byte === RETURN || byte === TAB;
}

/** An escape sets `flag` in the node's traits. */
function pastString(text: StringView, start: number, nodes: Int32Array, node: number, flag: number): number {
  const { bytes, end } = text;
  for (let position = start + 1; ; position += 2) {
    position = nextSpecialByte(text, position);
    if (position >= end || bytes[position] < SPACE) return NONE;
    if (bytes[position] === QUOTE) return position + 1;
    const letter = bytes[position + 1];
    if (letter === LETTER_U ? hexUnitAt(bytes, position + 2) < 0 : !(UNESCAPED[letter] > 0)) return NONE;
    nodes[node + TRAITS] |= flag;
  }
}

function pastBareScalar(bytes: Uint8Array, start: number, nodes: Int32Array, node: number): number {
  const first = bytes[start];
  if (first === LETTER_T) return pastWord(bytes, start, "true");
  if (first === LETTER_F) return pastWord(bytes, start, "false");
  if (first === NULL_WORD) return pastWord(bytes, start, "null");
  const digits = first === MINUS ? start + 1 : start;
  const wholeEnd = bytes[digits] === ZERO ? digits + 1 : pastDigits(bytes, digits);
  if (wholeEnd === NONE) return NONE;
  let position = bytes[wholeEnd] === POINT ? pastDigits(bytes, wholeEnd + 1) : wholeEnd;
  if (position !== NONE && (bytes[position] | LOWER_CASE_BIT) === LETTER_E) {
    const sign = bytes[position + 1];
    position = pastDigits(bytes, position + (sign === PLUS || sign === MINUS ? 2 : 1));
  }
  if (position !== wholeEnd) nodes[node + TRAITS] |= FRACTIONAL;
  return position;
}

function pastWord(bytes: Uint8Array, start: number, word: string): number {
  for (let index = 1; index < word.length; index++) {
    if (bytes[start + index] !== word.charCodeAt(index)) return NONE;
  }
  return start + word.length;
}

function pastDigits(bytes: Uint8Array, start: number): number {
  let position = start;
  while (isDigit(bytes[position])) position++;
  return position === start ? NONE : position;
}
