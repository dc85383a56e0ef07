/**
 * The fast path of `get_json_object`. One pass checks a document and notes where its values lie, and all the
 * paths that a query asks of that row share the notes. It takes only everyday JSON: what it declines,
 * malformed or not, is left to `JsonReader`.
 */
import type { StringPool } from "../../columns/string-pool.js";
import { decodeUtf8 } from "../../utf8.js";
import {
  ARRAY,
  BACKSLASH,
  COLON,
  COMMA,
  isDigit,
  LETTER_E,
  LETTER_F,
  LETTER_T,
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
} from "./json-bytes.js";
import { copyValue } from "./json-copy.js";
import { JsonReader } from "./json-reader.js";

/** A member's name in UTF-8, or an element's index. */
type Step = Uint8Array | number;

/** Each value has a node of these fields, in document order. NEXT is the node after its descendants. */
const NAME_START = 0;
const NAME_END = 1;
const START = 2;
const END = 3;
const NEXT = 4;
const NODE_SIZE = 5;
const MAX_NODES = 1000;
const NONE = -1;

const nodes = new Int32Array(MAX_NODES * NODE_SIZE);
const last = { poolId: "", entry: NONE, isOutlined: false };
const copier = new JsonReader({});

/** Whether `outlinedText` can now answer for this entry. */
export function outlineEntry({ id, bytes, offsets }: StringPool, entry: number): boolean {
  if (last.entry !== entry || last.poolId !== id) {
    last.poolId = id;
    last.entry = entry;
    last.isOutlined = outline(bytes, offsets[entry], offsets[entry + 1]);
  }
  return last.isOutlined;
}

/** A token may run past `end`, into the next entry: checking once for each value is enough to notice. */
function outline(bytes: Uint8Array, start: number, end: number): boolean {
  let position = start;
  let parent = NONE;
  let container = NONE;
  for (let node = 0; node < MAX_NODES * NODE_SIZE && position < end;) {
    position = pastBlanks(bytes, position);
    if (container === OBJECT) {
      if (bytes[position] !== QUOTE) return false;
      nodes[node + NAME_START] = position + 1;
      position = pastString(bytes, position);
      if (position === NONE) return false;
      nodes[node + NAME_END] = position - 1;
      if (bytes[position] !== COLON) return false;
      position = pastBlanks(bytes, position + 1);
    }

    const first = bytes[position];
    nodes[node + START] = position;
    if (first === OBJECT || first === ARRAY) {
      // Until it closes, a container's NEXT holds its parent.
      nodes[node + NEXT] = parent;
      parent = node;
      container = first;
      node += NODE_SIZE;
      if (bytes[++position] !== first + TO_CLOSING) continue;
    } else {
      position = first === QUOTE ? pastString(bytes, position) : pastBareScalar(bytes, position);
      if (position === NONE || parent === NONE) return false;
      nodes[node + END] = position;
      nodes[node + NEXT] = node + NODE_SIZE;
      node += NODE_SIZE;
    }

    while (bytes[position++] !== COMMA) {
      position = pastBlanks(bytes, position - 1);
      if (bytes[position++] !== container + TO_CLOSING) return false;
      const closed = parent;
      parent = nodes[closed + NEXT];
      nodes[closed + END] = position;
      nodes[closed + NEXT] = node;
      if (parent === NONE) return position <= end;
      container = bytes[nodes[parent + START]];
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

function pastString(bytes: Uint8Array, start: number): number {
  let position = start + 1;
  let byte = bytes[position];
  while (byte > BACKSLASH || (byte !== QUOTE && byte < BACKSLASH && byte >= SPACE)) byte = bytes[++position];
  return byte === QUOTE ? position + 1 : NONE;
}

function pastBareScalar(bytes: Uint8Array, start: number): number {
  const first = bytes[start];
  if (first === LETTER_T) return pastWord(bytes, start, "true");
  if (first === LETTER_F) return pastWord(bytes, start, "false");
  if (first === NULL_WORD) return pastWord(bytes, start, "null");
  const digits = first === MINUS ? start + 1 : start;
  let position = bytes[digits] === ZERO ? digits + 1 : pastDigits(bytes, digits);
  if (position !== NONE && bytes[position] === POINT) position = pastDigits(bytes, position + 1);
  if (position === NONE || (bytes[position] | LOWER_CASE_BIT) !== LETTER_E) return position;
  const sign = bytes[position + 1];
  return pastDigits(bytes, position + (sign === PLUS || sign === MINUS ? 2 : 1));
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

export function outlinedText(bytes: Uint8Array, steps: readonly Step[]): string | null {
  const node = find(bytes, 0, steps, 0);
  if (node === NONE) return null;
  const start = nodes[node + START];
  const end = nodes[node + END];
  if (bytes[start] === QUOTE) return decodeUtf8(bytes, start + 1, end - 1);
  if (pastDigits(bytes, start) === end) return decodeUtf8(bytes, start, end);
  return copier.readBytes(bytes, start, end, copyValue) ?? null;
}

function find(bytes: Uint8Array, parent: number, steps: readonly Step[], depth: number): number {
  if (depth === steps.length) return parent;
  const step = steps[depth];
  if (bytes[nodes[parent + START]] !== (typeof step === "number" ? ARRAY : OBJECT)) return NONE;
  const end = nodes[parent + NEXT];
  for (let node = parent + NODE_SIZE, index = 0; node < end; node = nodes[node + NEXT], index++) {
    const matches = typeof step === "number" ? index === step : isPresentMember(bytes, node, step);
    const found = matches ? find(bytes, node, steps, depth + 1) : NONE;
    if (found !== NONE) return found;
  }
  return NONE;
}

function isPresentMember(bytes: Uint8Array, node: number, name: Uint8Array): boolean {
  const start = nodes[node + NAME_START];
  if (nodes[node + NAME_END] - start !== name.length) return false;
  for (let index = 0; index < name.length; index++) {
    if (bytes[start + index] !== name[index]) return false;
  }
  return bytes[nodes[node + START]] !== NULL_WORD;
}
