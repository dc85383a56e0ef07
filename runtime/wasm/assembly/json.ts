// The nodes are those of `scalars/formats/outline/nodes.ts`. A field is named here by its offset in bytes.
const NAME_START = 0;
const NAME_END = 4;
const START = 8;
const END = 12;
const NEXT = 16;
const TRAITS = 20;
const NODE_BYTES = 24;
const ESCAPED_NAME = 0x100;
const ESCAPED_TEXT = 0x200;
const FRACTIONAL = 0x400;
const MAX_DEPTH = 200;

const SPACE = 0x20;
const QUOTE = 0x22;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const LETTER_A = 0x61;
const LETTER_E = 0x65;
const LETTER_U = 0x75;
const OBJECT = 0x7b;
const LOWER_CASE_BIT = 0x20;
const TO_CLOSING = 2;
const TRUE_WORD = 0x65757274;
const FALS_WORD = 0x736c6166;
const NULL_WORD = 0x6c6c756e;

/** In place of an address. */
const DECLINED: usize = 0;

/**
 * Outlines `count` documents. Document `i` lies from `text + offsets[i]` to `text + offsets[i + 1]`, and `roots[i]`
 * becomes its first node, or -1 where it is declined. There must be room for a node for each byte. Returns how many
 * int32s of `nodes` it has filled.
 */
export function outlineAll(text: usize, offsets: usize, count: usize, roots: usize, nodes: usize): i32 {
  // No token runs past this.
  store<u8>(text + load<u32>(offsets + 4 * count), 0);
  let free = nodes;
  for (let entry: usize = 0; entry < count; entry++) {
    const bounds = offsets + 4 * entry;
    const after = outline(text, text + load<u32>(bounds), text + load<u32>(bounds, 4), nodes, free);
    store<i32>(roots + 4 * entry, after == DECLINED ? -1 : indexOf(nodes, free));
    if (after != DECLINED) free = after;
  }
  return indexOf(nodes, free);
}

/** Outlines one document from node `root` on. Returns the node after its last, or -1. */
export function outlineOne(text: usize, start: usize, end: usize, nodes: usize, root: usize): i32 {
  store<u8>(text + end, 0);
  const after = outline(text, text + start, text + end, nodes, nodes + 4 * root);
  return after == DECLINED ? -1 : indexOf(nodes, after);
}

function indexOf(nodes: usize, node: usize): i32 {
  return i32((node - nodes) >> 2);
}

/** Returns the node after the document's last. */
function outline(text: usize, start: usize, end: usize, nodes: usize, root: usize): usize {
  let place = start;
  let node = root;
  let parent: usize = 0;
  let container = 0;
  let depth = 0;
  while (place < end) {
    place = inline.always(pastBlanks(place));
    store<i32>(node, 0, TRAITS);
    if (container == OBJECT) {
      if (load<u8>(place) != QUOTE) return DECLINED;
      store<u32>(node, place + 1 - text, NAME_START);
      place = inline.always(pastString(place, end, node, ESCAPED_NAME));
      if (place == DECLINED) return DECLINED;
      store<u32>(node, place - 1 - text, NAME_END);
      place = inline.always(pastBlanks(place));
      if (load<u8>(place) != COLON) return DECLINED;
      place = inline.always(pastBlanks(place + 1));
    }

    const first = i32(load<u8>(place));
    store<u32>(node, place - text, START);
    mark(node, first);
    if (first == OBJECT || first == ARRAY) {
      if (++depth > MAX_DEPTH) return DECLINED;
      // Until it closes, a container's NEXT holds the address of its parent.
      store<u32>(node, parent, NEXT);
      parent = node;
      container = first;
      node += NODE_BYTES;
      place = inline.always(pastBlanks(place + 1));
      if (i32(load<u8>(place)) != first + TO_CLOSING) continue;
    } else {
      if (first == QUOTE) place = inline.always(pastString(place, end, node, ESCAPED_TEXT));
      else place = first > COLON ? pastWord(place) : pastNumber(place, node);
      if (place == DECLINED || depth == 0) return DECLINED;
      store<u32>(node, place - text, END);
      store<i32>(node, indexOf(nodes, node + NODE_BYTES), NEXT);
      node += NODE_BYTES;
    }

    for (;;) {
      place = inline.always(pastBlanks(place));
      const separator = i32(load<u8>(place++));
      if (separator == COMMA) break;
      if (separator != container + TO_CLOSING) return DECLINED;
      const closed = parent;
      parent = load<u32>(closed, NEXT);
      store<u32>(closed, place - text, END);
      store<i32>(closed, indexOf(nodes, node), NEXT);
      if (--depth == 0) return place <= end ? node : DECLINED;
      container = load<u8>(parent, TRAITS);
    }
  }
  return DECLINED;
}

function mark(node: usize, trait: i32): void {
  store<i32>(node, load<i32>(node, TRAITS) | trait, TRAITS);
}

function pastBlanks(start: usize): usize {
  let place = start;
  while (i32(load<u8>(place)) <= SPACE && isBlank(load<u8>(place))) place++;
  return place;
}

function isBlank(byte: i32): bool {
  return byte == SPACE || byte == 0x0a || byte == 0x0d || byte == 0x09;
}

/** It tests 16 bytes at once for a quote, a backslash or a control character. */
function pastString(start: usize, end: usize, node: usize, flag: i32): usize {
  let place = start + 1;
  while (place < end) {
    const bytes = v128.load(place);
    // Flipping this bit puts the quote next to the control characters.
    const lowOrQuote = i8x16.le_u(v128.xor(bytes, i8x16.splat(2)), i8x16.splat(i8(SPACE)));
    const specials = i8x16.bitmask(v128.or(lowOrQuote, i8x16.eq(bytes, i8x16.splat(i8(BACKSLASH)))));
    if (specials == 0) {
      place += 16;
      continue;
    }
    place += ctz(specials);
    if (load<u8>(place) == QUOTE) return place + 1;
    if (load<u8>(place) != BACKSLASH || !isEscape(place + 1)) return DECLINED;
    mark(node, flag);
    place += 2;
  }
  return DECLINED;
}

/** Whether one of `" \ / b f n r t` is there, or `u` and four hexadecimal digits. */
function isEscape(place: usize): bool {
  const letter = load<i8>(place);
  if (letter != LETTER_U) {
    const letters = i8x16(0x22, 0x5c, 0x2f, 0x62, 0x66, 0x6e, 0x72, 0x74, 0, 0, 0, 0, 0, 0, 0, 0);
    return (i8x16.bitmask(i8x16.eq(letters, i8x16.splat(letter))) & 0xff) != 0;
  }
  for (let index: usize = 1; index <= 4; index++) {
    const byte = u32(load<u8>(place + index));
    if (byte - ZERO > 9 && (byte | LOWER_CASE_BIT) - LETTER_A > 5) return false;
  }
  return true;
}

function pastWord(start: usize): usize {
  const word = load<i32>(start);
  if (word == TRUE_WORD || word == NULL_WORD) return start + 4;
  return word == FALS_WORD && load<u8>(start, 4) == LETTER_E ? start + 5 : DECLINED;
}

function pastNumber(start: usize, node: usize): usize {
  const digits = load<u8>(start) == MINUS ? start + 1 : start;
  const wholeEnd = load<u8>(digits) == ZERO ? digits + 1 : inline.always(pastDigits(digits));
  if (wholeEnd == DECLINED) return DECLINED;
  let place = load<u8>(wholeEnd) == POINT ? pastDigits(wholeEnd + 1) : wholeEnd;
  if (place != DECLINED && (load<u8>(place) | LOWER_CASE_BIT) == LETTER_E) {
    const sign = load<u8>(place, 1);
    place = pastDigits(sign == PLUS || sign == MINUS ? place + 2 : place + 1);
  }
  if (place != wholeEnd) mark(node, FRACTIONAL);
  return place;
}

/** Counting them 16 at a time spares the branch that a loop over each would mispredict. */
function pastDigits(start: usize): usize {
  let place = start;
  let count = 16;
  while (count == 16) {
    const values = i8x16.sub(v128.load(place), i8x16.splat(i8(ZERO)));
    count = ctz(~i8x16.bitmask(i8x16.le_u(values, i8x16.splat(9))));
    place += count;
  }
  return place == start ? DECLINED : place;
}
