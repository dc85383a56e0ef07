const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Node's own decoder needs no new array, and reads shared memory in place. */
const decodeNatively = (globalThis.Buffer?.prototype as { utf8Slice?: NativeDecoder } | undefined)?.utf8Slice;
type NativeDecoder = (this: Uint8Array, start: number, end: number) => string;

/** Up to this length a loop beats the cost of calling the native decoder. */
const SHORT_TEXT = 24;
const unitsByLength = Array.from({ length: SHORT_TEXT + 1 }, (_, length) =>
  new Array<number>(length).fill(0),
);

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Writes `text` at `start`, where there is room for three bytes a unit, and returns where it ends. */
export function encodeUtf8Into(text: string, bytes: Uint8Array, start: number): number {
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x80) return start + encoder.encodeInto(text, bytes.subarray(start)).written;
    bytes[start + index] = unit;
  }
  return start + text.length;
}

const transient = new Uint8Array(3 * 128);
const transientByLength: (Uint8Array | undefined)[] = [];

/** The bytes of a text, which the next call may overwrite. A short one then needs no new array. */
export function transientUtf8(text: string): Uint8Array {
  if (3 * text.length > transient.length) return encodeUtf8(text);
  const length = encodeUtf8Into(text, transient, 0);
  return (transientByLength[length] ??= transient.subarray(0, length));
}

/** Malformed bytes become U+FFFD. */
export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start <= SHORT_TEXT) {
    const units = unitsByLength[end - start];
    let allBits = 0;
    for (let index = start; index < end; index++) {
      allBits |= units[index - start] = bytes[index];
    }
    if (allBits < 0x80) return String.fromCharCode.apply(null, units);
  }
  if (decodeNatively !== undefined) return decodeNatively.call(bytes, start, end);
  return decoder.decode(unshared(bytes.subarray(start, end)));
}

const scratch = new Uint8Array(2 ** 13 + 8);

/** A browser's decoder refuses shared memory. */
function unshared(bytes: Uint8Array): Uint8Array {
  if (bytes.buffer instanceof ArrayBuffer) return bytes;
  // V8 copies shared memory a byte at a time, unless both sides are aligned alike.
  const start = bytes.byteOffset % 8;
  if (start + bytes.length > scratch.length) return bytes.slice();
  scratch.set(bytes, start);
  return scratch.subarray(start, start + bytes.length);
}

export function isUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let position = start; position < end;) {
    const length = sequenceLength(bytes, position);
    if (length === 0 || position + length > end) return false;
    position += length;
  }
  return true;
}

/** The length of the well-formed UTF-8 sequence at `position`, or 0. */
export function sequenceLength(bytes: Uint8Array, position: number): number {
  const lead = bytes[position];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  const second = bytes[position + 1];
  const isOverlong = (lead === 0xe0 && second < 0xa0) || (lead === 0xf0 && second < 0x90);
  const isNoCharacter = (lead === 0xed && second >= 0xa0) || (lead === 0xf4 && second >= 0x90);
  if (isOverlong || isNoCharacter) return 0;
  for (let index = 1; index < length; index++) {
    if ((bytes[position + index] & 0xc0) !== 0x80) return 0;
  }
  return length;
}
