import { StringView } from "../../strings/views/string-view.js";
import { ARRAY, COMMA, NULL_WORD, OBJECT, TO_CLOSING } from "../json-bytes.js";
import { compilePath, EVERY, parsePath, type PathMatcher } from "../json-path.js";
import { QUERY_READER } from "../json-queries.js";
import { appendCopy, closeJson } from "./copy.js";
import { NONE } from "./nodes.js";
import type { JsonOutline } from "./outline.js";

/** A member's name, or else an element's index; `NONE` for every element. */
interface Step {
  readonly name: StringView | null;
  readonly index: number;
}

const MAX_INDEX = 2 ** 30;

/** A constant path of `get_json_object`, which is followed through an outline unless it has several wildcards. */
export class JsonPath {
  private readonly matcher: PathMatcher;
  private readonly steps: readonly Step[];
  private readonly wildcards: number;
  private readonly result = new StringView();

  constructor(path: string) {
    const steps = parsePath(path);
    this.matcher = compilePath(path);
    this.wildcards = steps?.filter((step) => step === EVERY).length ?? Infinity;
    this.steps = (steps ?? []).map((step) => ({
      name: typeof step === "string" ? StringView.of(step) : null,
      index: typeof step === "number" ? Math.min(step, MAX_INDEX) : NONE,
    }));
  }

  select(outline: JsonOutline): StringView | null {
    if (outline.root === NONE || this.wildcards > 1) {
      const text = outline.readWith(QUERY_READER, this.matcher) ?? null;
      return text === null ? null : this.result.setString(text);
    }
    const node = this.find(outline, outline.root, 0);
    if (node === NONE) return null;
    return this.wildcards === 0 ? outline.textOf(this.result, node) : this.result;
  }

  /** The first node that the steps from `depth` on lead to. A member that is null counts as absent. */
  private find(outline: JsonOutline, parent: number, depth: number): number {
    if (depth === this.steps.length) return parent;
    const { name, index } = this.steps[depth];
    if (outline.firstByteOf(parent) !== (name === null ? ARRAY : OBJECT)) return NONE;
    if (name === null && index === NONE) return this.writeMatches(outline, parent, depth) ? parent : NONE;
    const end = outline.after(parent);
    for (let node = outline.firstIn(parent), count = 0; node < end; node = outline.after(node), count++) {
      const matches =
        name === null
          ? count === index
          : outline.isNamed(node, name) && outline.firstByteOf(node) !== NULL_WORD;
      const found = matches ? this.find(outline, node, depth + 1) : NONE;
      if (found !== NONE) return found;
    }
    return NONE;
  }

  /** Writes what matches in each element, and tells whether anything does. */
  private writeMatches(outline: JsonOutline, array: number, depth: number): boolean {
    const result = this.result.clear().appendByte(ARRAY);
    let count = 0;
    for (let node = outline.firstIn(array); node < outline.after(array); node = outline.after(node)) {
      const found = this.find(outline, node, depth + 1);
      if (found === NONE) continue;
      appendCopy(result, outline.text, outline.nodes, found).appendByte(COMMA);
      count++;
    }
    closeJson(result, ARRAY + TO_CLOSING);
    // A single match loses its brackets, except right after an index.
    if (count === 1 && (depth === 0 || this.steps[depth - 1].name !== null)) {
      result.cut(result, result.start + 1, result.end - 1);
    }
    return count > 0;
  }
}
