/** A page stores nothing for a NULL, so its values have to be moved out to their rows. */
import { code, identifier } from "../../../codegen/code.js";
import { canCompile, compile } from "../../../codegen/compile.js";
import { type NumberArray, storageOf, STORAGES } from "../../../runtime/columns/storage.js";

/** The values are the first `present` elements. The slot of each NULL becomes 0. */
export function spread(values: NumberArray, nulls: Uint8Array, present: number): void {
  (canCompile() ? loopFor(values) : spreadAny)(values, nulls, present);
}

function spreadAny(values: NumberArray, nulls: Uint8Array, present: number): void {
  for (let row = nulls.length - 1, from = present; row >= from; row--) {
    values[row] = nulls[row] === 0 ? values[--from] : 0;
  }
}

/** The same loop for one type of array, which makes it twice as quick. */
function loopFor(values: NumberArray): typeof spreadAny {
  const name = identifier("spread", STORAGES.indexOf(storageOf(values)));
  const source = code`return function ${name}(values, nulls, present) {
    for (let row = nulls.length - 1 | 0, from = present | 0; row >= from; row = row - 1 | 0) {
      values[row] = nulls[row] === 0 ? values[from = from - 1 | 0] : 0;
    }
  };`;
  return compile(source.text) as unknown as typeof spreadAny;
}
