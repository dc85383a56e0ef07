/**
 * Most of a Parquet file's values are bit-packed positions in a dictionary. A loop that is generated for one
 * width and one pair of array types has only constant shifts, and looks each value up as it goes.
 */
import { type Code, code, identifier, lines } from "../../../codegen/code.js";
import { canCompile, compile } from "../../../codegen/compile.js";
import { type NumberArray, storageOf, STORAGES } from "../../../runtime/columns/storage.js";
import { remembered } from "../../../runtime/memo.js";

/** This many values take a whole number of bytes, whatever their width. */
export const GROUP_LENGTH = 8;
/** A wider value may not lie within the 32 bits that start at its first byte. */
const MAX_WIDTH = 25;

/** Fills whole groups of `target` from the bits at byte `at`. False if the dictionary lacks an entry. */
export type Unpacker = (
  view: DataView,
  at: number,
  dictionary: NumberArray,
  target: NumberArray,
  from: number,
  to: number,
) => boolean;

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
  const source = code`return function ${identifier("unpack", variant)}(view, at, dictionary, target, from, to) {
    let word = 0, value = 0;
    for (let row = from | 0; row < to; row = row + ${GROUP_LENGTH} | 0, at = at + ${width} | 0) {
      ${lines(groupStatements(width))}
    }
    return true;
  };`;
  return compile(source.text) as unknown as Unpacker;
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
      code`if (value === undefined) return false;`,
      code`target[row + ${index} | 0] = value;`,
    );
  }
  return statements;
}
