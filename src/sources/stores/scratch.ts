/** Spare bytes after every scratch array, so that a loop may read or write a whole word at its last byte. */
const SLACK = 32;
const MAX_KEPT_BYTES = 16 << 20;

/**
 * Memory that is used again by each piece of a file, since the collector frees large buffers late.
 * What it hands out is valid until the next `take`, so whoever holds it across an `await` must keep others out.
 */
export class Scratch {
  private buffer = new ArrayBuffer(0);

  /** Bytes of any content, aligned for every typed array. */
  take(length: number): Uint8Array {
    if (length + SLACK <= this.buffer.byteLength) return new Uint8Array(this.buffer, 0, length);
    if (length > MAX_KEPT_BYTES) return padded(length);
    this.buffer = new ArrayBuffer(length + (length >> 2) + SLACK);
    return new Uint8Array(this.buffer, 0, length);
  }

  takeInts(length: number): Int32Array {
    return new Int32Array(this.take(length * 4).buffer, 0, length);
  }

  takeDoubles(length: number): Float64Array {
    return new Float64Array(this.take(length * 8).buffer, 0, length);
  }
}

/** Zeros, followed by spare bytes. */
export function padded(length: number): Uint8Array {
  return new Uint8Array(new ArrayBuffer(length + SLACK), 0, length);
}

/** A view that starts with `bytes` and takes in the spare bytes after them. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset);
}

/** Joins chunks in an array that is followed by spare bytes. */
export function joined(
  parts: readonly Uint8Array[],
  allocate: (length: number) => Uint8Array = padded,
): Uint8Array {
  const bytes = allocate(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((offset, part) => {
    bytes.set(part, offset);
    return offset + part.length;
  }, 0);
  return bytes;
}
