import { allocate, type TypedArray, type TypedStorage } from "../columns/storage.js";
import { StringView } from "../scalars/strings/views/string-view.js";

export interface MemoLayout {
  readonly entries: number;
  readonly storage: TypedStorage | "text";
}

/** An entry's mark. */
export const UNKNOWN = 0;
export const PRESENT = 1;
export const NULL_RESULT = 2;

/** Strings beyond this are forgotten, all at once. */
const MAX_TEXT_BYTES = 2 ** 24;

/** The results of an expression for those entries of a dictionary that a thread has met. */
export class MemoTable {
  readonly marks: Uint8Array;
  /** A result for each entry; for a string, its start and its end in `text`. */
  readonly values: TypedArray;
  private readonly text = new StringView().clear();

  constructor({ entries, storage }: MemoLayout) {
    this.marks = new Uint8Array(entries);
    this.values = storage === "text" ? new Int32Array(2 * entries) : allocate(storage, entries);
  }

  keepText(entry: number, result: StringView): void {
    const { text } = this;
    if (text.end > MAX_TEXT_BYTES) {
      this.marks.fill(UNKNOWN);
      text.clear();
    }
    const spans = this.values as Int32Array;
    spans[2 * entry] = text.end;
    spans[2 * entry + 1] = text.append(result).end;
  }

  textAt(result: StringView, entry: number): StringView {
    const spans = this.values as Int32Array;
    return result.cut(this.text, spans[2 * entry], spans[2 * entry + 1]);
  }
}
