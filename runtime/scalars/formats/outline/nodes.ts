/** Each value of a document has a node of these fields, in document order. `assembly/json.ts` writes the same layout. */

/** A member's name, without its quotes. */
export const NAME_START = 0;
export const NAME_END = 1;
export const START = 2;
export const END = 3;
/** The node after the value's descendants. */
export const NEXT = 4;
/** The value's first byte, and the flags below. */
export const TRAITS = 5;
export const NODE_SIZE = 6;

export const FIRST_BYTE = 0xff;
export const ESCAPED_NAME = 0x100;
export const ESCAPED_TEXT = 0x200;
/** A number with a point or an exponent. */
export const FRACTIONAL = 0x400;

export const NONE = -1;
