/** A page stores nothing for a NULL, so its values have to be moved out to their rows. */
import { code, type Code, identifier, lines, term } from "../../../../codegen/code.js";
import { canCompile, compile } from "../../../../codegen/compile.js";
import { type NumberArray, type Storage, storageOf, STORAGES } from "../../../../runtime/columns/storage.js";
import { remembered } from "../../../../runtime/memo.js";

type Spread = (values: NumberArray, nulls: Uint8Array, present: number) => void;

const UNROLLED_ROWS = 8;

const loops = new Map<Storage, Spread>();

/** The values are the first `present` elements. The slot of each NULL becomes 0. */
export function spread(values: NumberArray, nulls: Uint8Array, present: number): void {
  if (canCompile()) {
    const storage = storageOf(values);
    return remembered(loops, storage, () => generate(storage))(values, nulls, present);
  }
  for (let row = nulls.length - 1, from = present; row >= from; row--) {
    values[row] = nulls[row] === 0 ? values[--from] : 0;
  }
}

/** The same loop for one type of array, and for integers without a branch: several times as quick. */
function generate(storage: Storage): Spread {
  const kept = storage === "float64" ? code`mask === 0 ? 0 : values[from]` : code`values[from] & mask`;
  const move = (row: Code): Code =>
    code`mask = nulls[${row}] - 1 | 0; from = from + mask | 0; values[${row}] = ${kept};`;
  const unrolled = Array.from({ length: UNROLLED_ROWS }, (_, offset) => move(term`row - ${offset} | 0`));
  const source = code`return function ${identifier(`spread${STORAGES.indexOf(storage)}`)}(values, nulls, present) {
    let row = nulls.length - 1 | 0, from = present | 0, mask = 0;
    for (; row >= from && row >= ${UNROLLED_ROWS}; row = row - ${UNROLLED_ROWS} | 0) {
      ${lines(unrolled)}
    }
    for (; row >= from; row = row - 1 | 0) {
      ${move(code`row`)}
    }
  };`;
  return compile(source.text) as unknown as Spread;
}
