import { createVector, type Vector, vectorOf } from "../../../../runtime/columns/vector.js";
import { unsupported } from "../../../../runtime/errors.js";
import type { Steps } from "../../../../runtime/scheduling/steps.js";
import { encodeUtf8 } from "../../../../runtime/utf8.js";
import { valueKindOf } from "../../../types/data-type.js";
import { reviveType } from "../../../types/type-traits.js";
import { checkRange } from "../vectors/check-range.js";
import { doublesOfHalves } from "../vectors/floats.js";
import {
  longsOfUnsigned,
  longsOfWords,
  microsOfWords,
  TWO_TO_32,
  vectorOfWholeNumbers,
} from "../vectors/integers.js";
import { copyIn, type OutputBuffer } from "../vectors/output-buffer.js";
import { dictionaryPool } from "../vectors/select.js";
import { inSlices } from "../vectors/slices.js";
import { validPool } from "../vectors/valid-text.js";
import { longsOfBigEndian } from "./big-endian.js";
import type { Entries, StoredValues } from "./entries.js";
import type { Leaf } from "./schema.js";

const JULIAN_DAY_OF_1970 = 2_440_588;
const MICROS_PER_DAY = 86_400_000_000;
/** 1582-10-15 and 1900-01-01, before which the hybrid calendar and its time zones differ from Spark's. */
const FIRST_GREGORIAN_DAY = -141_427;
const FIRST_UNSHIFTED_MICROS = -25_567 * MICROS_PER_DAY;

/** What stored values mean, in the output buffer or in arrays of their own. For text, the result has a pool and no codes yet. */
export function* vectorOfEntries(
  entries: Entries,
  leaf: Leaf,
  isDictionary: boolean,
  output: OutputBuffer,
): Steps<Vector> {
  if (leaf.meaning === "text") {
    const texts = entries.slice();
    const [bytes, offsets] = leaf.isUuid ? uuidTexts(texts) : [texts.bytes, texts.offsets()];
    const pool = isDictionary ? dictionaryPool(bytes, offsets) : validPool(bytes, offsets);
    return createVector("string", new Int32Array(0), null, pool);
  }
  return yield* inSlices(valueKindOf(leaf.type), entries.count, output, (start, end, place) => {
    const vector = checkRange(convert(entries.slice(start, end), leaf, place), reviveType(leaf.type));
    if (leaf.hasHybridCalendar) refuseAncient(vector, leaf);
    return vector;
  });
}

function convert(entries: StoredValues, leaf: Leaf, output: OutputBuffer): Vector {
  const { bytes, words, count } = entries;
  const kind = valueKindOf(leaf.type);
  switch (leaf.meaning) {
    case "boolean":
      return createVector(kind, copyIn(output, "uint8", bytes));
    case "signed":
      return leaf.width === 4
        ? createVector(kind, copyIn(output, "int32", words))
        : longsOfWords(words, 2, null, output);
    case "unsigned":
      return longsOfUnsigned(words, leaf.width / 4);
    case "float":
      if (leaf.width === 2) {
        return createVector(kind, doublesOfHalves(new Uint16Array(bytes.buffer, bytes.byteOffset, count)));
      }
      return createVector(
        kind,
        copyIn(
          output,
          "float64",
          new (leaf.width === 4 ? Float32Array : Float64Array)(
            bytes.buffer as ArrayBuffer,
            bytes.byteOffset,
            count,
          ),
        ),
      );
    case "bigEndian":
      return longsOfBigEndian(entries, leaf, output);
    case "millis":
    case "nanos":
      return microsOfWords(words, leaf.meaning);
    case "julian":
      return microsOfJulian(words);
    case "interval": {
      const intervals = Array.from({ length: count }, (_, row) => ({
        months: words[3 * row],
        days: words[3 * row + 1],
        microseconds: BigInt(words[3 * row + 2] >>> 0) * 1000n,
      }));
      return createVector(kind, intervals);
    }
    case "null":
      return vectorOf(kind, new Array<null>(count).fill(null));
    default: {
      const offsets = entries.offsets();
      return createVector(
        kind,
        Array.from({ length: count }, (_, row) => bytes.slice(offsets[row], offsets[row + 1])),
      );
    }
  }
}

/** INT96: nanoseconds of the day, then the Julian day. */
function microsOfJulian(words: Int32Array): Vector {
  const dayOf = (row: number): number => words[3 * row + 2] - JULIAN_DAY_OF_1970;
  const timeOf = (row: number): number =>
    Math.floor((words[3 * row + 1] * TWO_TO_32 + (words[3 * row] >>> 0)) / 1000);
  const numbers = new Float64Array(words.length / 3);
  for (let row = 0; row < numbers.length; row++) numbers[row] = dayOf(row) * MICROS_PER_DAY + timeOf(row);
  const exactly = (_: number, row: number): bigint =>
    BigInt.asIntN(64, BigInt(dayOf(row)) * BigInt(MICROS_PER_DAY) + BigInt(timeOf(row)));
  return vectorOfWholeNumbers("long", numbers) ?? vectorOf("long", Array.from(numbers, exactly));
}

function uuidTexts({ bytes, count }: StoredValues): [Uint8Array, Int32Array] {
  const textLength = 36;
  const digits = encodeUtf8("0123456789abcdef");
  const texts = new Uint8Array(count * textLength).fill("-".charCodeAt(0));
  for (let from = 0, to = 0; from < bytes.length; from++) {
    const place = from % 16;
    if (place >= 4 && place <= 10 && place % 2 === 0) to++;
    texts[to++] = digits[bytes[from] >> 4];
    texts[to++] = digits[bytes[from] & 15];
  }
  return [texts, Int32Array.from({ length: count + 1 }, (_, index) => index * textLength)];
}

function refuseAncient({ values }: Vector, { type, path }: Leaf): void {
  const first = type.kind === "date" ? FIRST_GREGORIAN_DAY : FIRST_UNSHIFTED_MICROS;
  if ((values as Float64Array).some((value) => value < first)) {
    throw unsupported(`Reading \`${path}\`, which holds very early times in the hybrid calendar of Spark 2,`);
  }
}
