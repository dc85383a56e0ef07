/** Arrays that a stage computes. See `ListBuffer`. */
import type { ListLayout } from "../runtime/scalars/collections/list-buffer.js";
import type { ValueKind } from "../runtime/values.js";
import type { CodeBuilder } from "./builder.js";
import { choose, code, type Code, FALSE, term } from "./code.js";
import {
  convert,
  isInt32,
  type ListRepresentation,
  named,
  type Operand,
  present,
  type Representation,
  withoutList,
} from "./operand.js";
import { INT64_RANGE, within } from "./range.js";
import { newView } from "./strings.js";

export function newList(builder: CodeBuilder, layout: ListLayout): Code {
  return builder.scratch("list", { scratch: "list", layout });
}

/** The array of the elements that `fill` adds. It must call `add` exactly once, where its loop has an element. */
export function buildList(
  builder: CodeBuilder,
  kind: ValueKind,
  fill: (add: (element: Operand) => void) => void,
): Operand {
  let list: Operand | undefined;
  const { statements } = builder.capture(() =>
    fill((added) => {
      const element = named(builder, "element", withoutList(builder, added));
      const { representation, isNull } = element;
      const buffer = newList(builder, { kind, holder: holderOf(representation) });
      list = present(buffer, { kind: "list", element: representation, hasNulls: isNull !== FALSE });
      emitAdd(builder, buffer, element);
    }),
  );
  const built = list as Operand;
  builder.emit(code`${built.value}.clear();`, ...statements);
  return built;
}

/** A list that several places may fill, with elements that can be converted to one representation. */
export function declareList(
  builder: CodeBuilder,
  kind: ValueKind,
  element: Representation,
): { readonly list: Operand; add(element: Operand): void } {
  const buffer = newList(builder, { kind, holder: holderOf(element) });
  return {
    list: present(buffer, { kind: "list", element, hasNulls: true }),
    add(added) {
      const converted = {
        value: convert(builder, added, element),
        isNull: added.isNull,
        representation: element,
      };
      emitAdd(builder, buffer, converted);
    },
  };
}

function holderOf(representation: Representation): ListLayout["holder"] {
  switch (representation.kind) {
    case "boolean":
    case "float":
    case "number":
    case "pooled":
    case "nested":
      return "numbers";
    case "bigint":
      return within(representation, INT64_RANGE) ? "longs" : "objects";
    case "view":
      return "text";
    case "list":
    case "object":
      return "objects";
  }
}

const ARRAYS = { numbers: code`numbers`, longs: code`longs`, objects: code`objects` };

function emitAdd(builder: CodeBuilder, buffer: Code, { value, isNull, representation }: Operand): void {
  const holder = holderOf(representation);
  if (holder === "text") return builder.emit(code`${buffer}.addText(${isNull}, ${value});`);
  // Adding may replace the array, so it comes first.
  const index = builder.constant("added", code`${buffer}.add(${isNull})`);
  const stored = representation.kind === "boolean" ? choose(value, 1, 0) : value;
  builder.emit(code`${buffer}.${ARRAYS[holder]}[${index}] = ${stored};`);
}

export function elementOfList(
  builder: CodeBuilder,
  buffer: Code,
  list: ListRepresentation,
  index: Code,
): Operand {
  const { element: representation, hasNulls } = list;
  const isNull = hasNulls ? term`${buffer}.nulls[${index}] !== 0` : FALSE;
  const holder = holderOf(representation);
  if (holder === "text") {
    return { value: code`${buffer}.textAt(${newView(builder)}, ${index})`, isNull, representation };
  }
  const stored = code`${buffer}.${ARRAYS[holder]}[${index}]`;
  if (representation.kind === "boolean") return { value: term`${stored} !== 0`, isNull, representation };
  const isWord = isInt32(representation) || "pool" in representation;
  return { value: isWord ? term`${stored} | 0` : stored, isNull, representation };
}
