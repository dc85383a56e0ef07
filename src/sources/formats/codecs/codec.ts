import { check } from "../../stores/input-file.js";
import { Scratch } from "../../stores/scratch.js";

export interface Codec {
  /** The most bytes that one compressed byte can stand for, to refuse absurd lengths before allocating. */
  readonly maxRatio: number;
  /** Gives exactly `length` bytes, followed by spare ones, or throws. The next call of any codec may overwrite them. */
  decompress(input: Uint8Array, length: number): Uint8Array;
}

const outputMemory = new Scratch();

/** From a function that fills its output exactly, or throws. */
export function filling(maxRatio: number, fill: (input: Uint8Array, output: Uint8Array) => void): Codec {
  return {
    maxRatio,
    decompress(input, length) {
      const output = outputMemory.take(length);
      fill(input, output);
      return output;
    },
  };
}

/** From a library's function, which makes its own array. */
export function codecOf(maxRatio: number, inflate: (input: Uint8Array, length: number) => Uint8Array): Codec {
  return filling(maxRatio, (input, output) => {
    const bytes = inflate(input, output.length);
    check(bytes.length === output.length, "a compressed block has the wrong length");
    output.set(bytes);
  });
}
