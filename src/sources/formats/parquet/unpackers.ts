/**
 * Most of a Parquet file's values are runs of positions in a dictionary. A loop that is generated for one
 * width and one pair of array types has only constant shifts, and looks each value up as it goes.
 */
import { code, type Code, identifier, lines } from "../../../../codegen/code.js";
import { canCompile, compile } from "../../../../codegen/compile.js";
import { type NumberArray, storageOf, STORAGES } from "../../../../runtime/columns/storage.js";
import { remembered } from "../../../../runtime/memo.js";

/** This many values take a whole number of bytes, whatever their width. */
export const GROUP_LENGTH = 8;
/** A wider value may not lie within the 32 bits that start at its first byte. */
const MAX_WIDTH = 25;

const UNROLLED_REPEATS = 16;

/** A page that is being read. Its bytes are followed by spare ones. */
interface Runs {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  position: number;
}

/** Fills `target` from its start, and returns how far it got. It leaves a damaged run for its caller to report. */
export type Unpacker = (runs: Runs, dictionary: NumberArray, target: NumberArray) => number;

const unpackers = new Map<number, Unpacker>();

export function unpackerFor(
  width: number,
  dictionary: NumberArray,
  target: NumberArray,
): Unpacker | undefined {
  if (width > MAX_WIDTH || !canCompile()) return undefined;
  const variant = [dictionary, target].reduce(
    (serial, array) => serial * STORAGES.length + STORAGES.indexOf(storageOf(array)),
    width,
  );
  return remembered(unpackers, variant, () => generate(width, variant));
}

/** The variant is in the name, since V8 pools what it learns about functions that have the same source. */
function generate(width: number, variant: number): Unpacker {
  const source = code`return function ${identifier(`unpack${variant}`)}(runs, dictionary, target) {
    const view = runs.view, byteCount = runs.bytes.length | 0, length = target.length | 0;
    let row = 0, at = runs.position | 0, word = 0, value = 0;
    while (row < length && at < byteCount) {
      const start = row;
      let header = 0;
      for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
        if (shift > 21) return start;
        byte = view.getUint8(at);
        at = at + 1 | 0;
        header |= (byte & 0x7f) << shift;
      }
      if ((header & 1) === 0) {
        ${repeatedRun(width)}
      } else {
        ${packedRun(width)}
      }
      runs.position = at;
    }
    return row;
  };`;
  return compile(source.text) as unknown as Unpacker;
}

/** Most runs are short, and writing past their end is quicker than finding it. The next run overwrites the excess. */
function repeatedRun(width: number): Code {
  const stores = Array.from(
    { length: UNROLLED_REPEATS },
    (_, index) => code`target[row + ${index} | 0] = value;`,
  );
  return code`const end = Math.min(length, row + (header >> 1) | 0);
    value = dictionary[view.getInt32(at, true) & ${2 ** width - 1}];
    at = at + ${(width + 7) >> 3} | 0;
    if (value === undefined || at > byteCount) return start;
    for (; row < end && row + ${UNROLLED_REPEATS} <= length; row = row + ${UNROLLED_REPEATS} | 0) {
      ${lines(stores)}
    }
    for (; row < end; row++) target[row] = value;
    row = end;`;
}

function packedRun(width: number): Code {
  return code`const end = Math.min(length, row + (header >> 1) * ${GROUP_LENGTH}) | 0;
    if ((end - row) * ${width} > (byteCount - at) * 8) return start;
    for (; row + ${GROUP_LENGTH} <= end; row = row + ${GROUP_LENGTH} | 0, at = at + ${width} | 0) {
      ${lines(groupStatements(width))}
    }
    for (let bit = 0; row < end; row++, bit += ${width}) {
      value = dictionary[view.getInt32(at + (bit >> 3), true) >> (bit & 7) & ${2 ** width - 1}];
      if (value === undefined) return start;
      target[row] = value;
    }`;
}

function groupStatements(width: number): Code[] {
  const statements: Code[] = [];
  let wordStart = -Infinity;
  for (let index = 0, bit = 0; index < GROUP_LENGTH; index++, bit += width) {
    if (bit + width > wordStart + 32) {
      wordStart = bit & ~7;
      statements.push(code`word = view.getInt32(at + ${bit >> 3} | 0, true);`);
    }
    statements.push(
      code`value = dictionary[word >> ${bit - wordStart} & ${2 ** width - 1}];`,
      // This costs nothing: V8 checks the bounds in any case.
      code`if (value === undefined) return start;`,
      code`target[row + ${index} | 0] = value;`,
    );
  }
  return statements;
}
