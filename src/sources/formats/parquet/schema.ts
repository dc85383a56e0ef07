import type { SchemaElement } from "hyparquet";
import type { Demand } from "../../../plans/table-provider.js";
import { ArrayType, BINARY, type DataType, MapType, StructType } from "../../../types/data-type.js";
import { check } from "../../stores/input-file.js";
import { interpret, type Interpretation } from "./leaf-types.js";
import { hintOfChild, type SparkHint } from "./spark-metadata.js";

/** A field of a file, with the levels at which it is not NULL and at which it last repeated. */
export type SchemaNode = Leaf | Group;

interface Levels {
  readonly type: DataType;
  readonly definition: number;
  readonly repetition: number;
}

export interface Leaf extends Levels, Interpretation {
  readonly shape: "leaf";
  /** Its position among the column chunks of a row group. */
  readonly ordinal: number;
  readonly path: string;
  readonly element: SchemaElement;
  readonly physical: NonNullable<SchemaElement["type"]>;
  /** The bytes of one value; 0 if that varies. */
  readonly width: number;
  readonly hasHybridCalendar: boolean;
}

/** A list has one child, its element. So has a map: a struct of key and value. */
export interface Group extends Levels {
  readonly shape: "struct" | "list" | "map";
  readonly children: readonly SchemaNode[];
  /** Set if only some fields of a struct are read: the position of each child in its type. */
  readonly positions?: readonly number[];
}

interface SchemaContext {
  readonly hint: SparkHint;
  readonly binaryAsString: boolean;
  /** The kinds of time that the writer counted in the Julian calendar before 1582. */
  readonly hybridCalendar: { readonly int96: boolean; readonly others: boolean };
}

interface Tree {
  readonly element: SchemaElement;
  readonly children: readonly Tree[];
}

/** Where a field stands in the tree. */
interface Place {
  readonly path: string;
  readonly definition: number;
  readonly repetition: number;
  readonly hint: SparkHint;
}

const MAX_DEPTH = 100;
const WIDTHS = { BOOLEAN: 1, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8, BYTE_ARRAY: 0 };
const DAMAGED = "its schema is damaged";

export function leavesOf(node: SchemaNode): Leaf[] {
  return node.shape === "leaf" ? [node] : node.children.flatMap(leavesOf);
}

/** Without the fields of structs that are not read. One always stays, since its levels say which structs are NULL. */
export function withOnlyDemanded(node: SchemaNode, demand: Demand): SchemaNode {
  if (demand === "all" || node.shape !== "struct" || node.type.kind !== "struct") return node;
  const positions = demand.size === 0 ? [0] : [...demand.keys()].map(Number).sort((a, b) => a - b);
  const children = positions.map((at) =>
    withOnlyDemanded(node.children[at], demand.get(String(at)) ?? new Map()),
  );
  return { ...node, children, positions };
}

/** The struct of a file's columns. */
export function readSchema(elements: readonly SchemaElement[], context: SchemaContext): Group {
  let next = 0;
  const readTree = (depth: number): Tree => {
    const element = elements[next++];
    check(typeof element?.name === "string" && depth < MAX_DEPTH, DAMAGED);
    const children: Tree[] = [];
    while (children.length < (element.num_children ?? 0)) children.push(readTree(depth + 1));
    return { element, children };
  };
  const place = { path: "", definition: 0, repetition: 0, hint: context.hint };
  return new SchemaReader(context).struct(readTree(0), place);
}

class SchemaReader {
  private leafCount = 0;

  constructor(private readonly context: SchemaContext) {}

  struct({ children: trees }: Tree, place: Place): Group {
    const children = trees.map((tree, index) =>
      this.field(tree, { ...place, hint: hintOfChild(place.hint, index) }),
    );
    const fields = children.map(({ type }, index) => ({
      name: trees[index].element.name,
      dataType: type,
      nullable: true,
    }));
    return groupOf("struct", new StructType(fields), children, place);
  }

  private field(tree: Tree, parent: Place): SchemaNode {
    const { name, repetition_type: repetitionType } = tree.element;
    const place = { ...parent, path: parent.path === "" ? name : `${parent.path}.${name}` };
    if (repetitionType === "REPEATED") return listOf(this.content(tree, repeated(place)), place);
    return this.content(
      tree,
      repetitionType === "OPTIONAL" ? { ...place, definition: place.definition + 1 } : place,
    );
  }

  /** A field's type, once its own repetition has been accounted for. */
  private content(tree: Tree, place: Place): SchemaNode {
    const { element, children } = tree;
    if (children.length === 0) return this.leaf(element, place);
    const annotation = element.logical_type?.type ?? element.converted_type;
    if (annotation === "VARIANT" || place.hint === "variant") return this.variant(tree, place);
    const [inner] = children;
    const isContainer = children.length === 1 && inner.element.repetition_type === "REPEATED";

    if (
      isContainer &&
      (annotation === "MAP" || annotation === "MAP_KEY_VALUE") &&
      inner.children.length === 2
    ) {
      const entry = this.struct(inner, { ...repeated(place), hint: place.hint });
      return groupOf("map", new MapType(entry.children[0].type, entry.children[1].type), [entry], place);
    }
    if (isContainer && annotation === "LIST") {
      // Old writers left out the middle level, so that the repeated field is itself the element.
      const isElement =
        inner.children.length !== 1 ||
        inner.children[0].element.repetition_type === "REPEATED" ||
        ["array", `${element.name}_tuple`].includes(inner.element.name);
      const within = repeated(place);
      return listOf(isElement ? this.content(inner, within) : this.field(inner.children[0], within), place);
    }
    return this.struct(tree, place);
  }

  /** Its parts say how it is stored and not what it holds, so it is opaque, as any type that we lack is. */
  private variant(tree: Tree, place: Place): Group {
    const parts = leavesOf(this.struct(tree, place));
    const refused = parts.map((leaf) => ({ ...leaf, path: place.path, unsupportedType: "VARIANT" }));
    return groupOf("struct", BINARY, refused, place);
  }

  private leaf(element: SchemaElement, { path, definition, repetition, hint }: Place): Leaf {
    const physical = element.type;
    check(physical !== undefined, DAMAGED);
    const width = physical === "FIXED_LEN_BYTE_ARRAY" ? element.type_length : WIDTHS[physical];
    check(
      Number.isInteger(width) && width !== undefined && (width > 0 || physical === "BYTE_ARRAY"),
      DAMAGED,
    );
    const interpretation = interpret(element, hint, this.context.binaryAsString);
    const { int96, others } = this.context.hybridCalendar;
    const isTime = interpretation.type.kind === "date" || interpretation.type.kind === "timestamp";
    return {
      ...interpretation,
      shape: "leaf",
      ordinal: this.leafCount++,
      path,
      element,
      physical,
      width,
      definition,
      repetition,
      hasHybridCalendar: isTime && (physical === "INT96" ? int96 : others),
    };
  }
}

function repeated({ path, definition, repetition, hint }: Place): Place {
  return { path, definition: definition + 1, repetition: repetition + 1, hint: hintOfChild(hint, 0) };
}

function listOf(element: SchemaNode, place: Place): Group {
  return groupOf("list", new ArrayType(element.type), [element], place);
}

function groupOf(shape: Group["shape"], type: DataType, children: SchemaNode[], place: Place): Group {
  return { shape, type, children, definition: place.definition, repetition: place.repetition };
}
