/** Finds the members of an outlined object by their names. */
import type { ListBuffer } from "../../collections/list-buffer.js";
import { StringView } from "../../strings/views/string-view.js";
import { ARRAY, NULL_WORD, OBJECT } from "../json-bytes.js";
import { countElements, listKeys, pickMembers, QUERY_READER } from "../json-queries.js";
import { ESCAPED_NAME, NAME_END, NAME_START, NONE, TRAITS } from "./nodes.js";
import type { JsonOutline } from "./outline.js";

const SLOTS = 256;
const NULL_MEMBER = -2;

function slotOf(bytes: Uint8Array, start: number, end: number): number {
  return end === start ? 0 : (end - start + 8 * bytes[end - 1]) & (SLOTS - 1);
}

function slotOfMember(outline: JsonOutline, node: number): number {
  const { nodes, text } = outline;
  if ((nodes[node + TRAITS] & ESCAPED_NAME) === 0) {
    return slotOf(text.bytes, nodes[node + NAME_START], nodes[node + NAME_END]);
  }
  const { bytes, start, end } = outline.nameOf(node);
  return slotOf(bytes, start, end);
}

export class JsonMembers {
  /** For each name, its member's node. It is negative for one that is missing or null. */
  readonly nodes: Int32Array;
  private readonly views: readonly StringView[];
  /** Chains of the names that share a slot. */
  private readonly heads = new Int32Array(SLOTS).fill(NONE);
  private readonly links: Int32Array;

  constructor(names: readonly string[]) {
    this.nodes = new Int32Array(names.length);
    this.links = new Int32Array(names.length);
    this.views = names.map((name) => StringView.of(name));
    this.views.forEach(({ bytes, start, end }, index) => {
      const slot = slotOf(bytes, start, end);
      this.links[index] = this.heads[slot];
      this.heads[slot] = index;
    });
  }

  /** Fills `nodes` in one pass. It declines anything but an object, and one that has a wanted name twice. */
  findIn(outline: JsonOutline, object: number): boolean {
    if (object === NONE || outline.firstByteOf(object) !== OBJECT) return false;
    const { nodes, views, heads, links } = this;
    for (let index = 0; index < nodes.length; index++) nodes[index] = NONE;
    const end = outline.after(object);
    for (let node = outline.firstIn(object); node < end; node = outline.after(node)) {
      for (let index = heads[slotOfMember(outline, node)]; index !== NONE; index = links[index]) {
        if (!outline.isNamed(node, views[index])) continue;
        if (nodes[index] !== NONE) return false;
        nodes[index] = outline.firstByteOf(node) === NULL_WORD ? NULL_MEMBER : node;
      }
    }
    return true;
  }
}

/** The row of `json_tuple`. */
export class JsonTuple {
  readonly texts: readonly StringView[];
  readonly nulls: Uint8Array;
  private readonly members: JsonMembers;

  constructor(private readonly names: readonly string[]) {
    this.members = new JsonMembers(names);
    this.texts = names.map(() => new StringView());
    this.nulls = new Uint8Array(names.length);
  }

  read(outline: JsonOutline): void {
    const { members, texts, nulls } = this;
    if (members.findIn(outline, outline.root)) {
      for (let index = 0; index < texts.length; index++) {
        nulls[index] = Number(members.nodes[index] < 0);
        if (nulls[index] === 0) outline.textOf(texts[index], members.nodes[index]);
      }
      return;
    }
    const picked = outline.readWith(QUERY_READER, (reader) => pickMembers(reader, this.names));
    texts.forEach((text, index) => {
      nulls[index] = Number((picked?.[index] ?? null) === null);
      text.setString(picked?.[index] ?? "");
    });
  }
}

/** `json_array_length`, with -1 for NULL. */
export function arrayLengthOf(outline: JsonOutline): number {
  const { root } = outline;
  if (root === NONE) return outline.readWith(QUERY_READER, countElements) ?? -1;
  if (outline.firstByteOf(root) !== ARRAY) return -1;
  let count = 0;
  for (let node = outline.firstIn(root); node < outline.after(root); node = outline.after(node)) count++;
  return count;
}

const key = new StringView();

/** `json_object_keys`, into a list of text. It is false for NULL. */
export function fillWithKeys(list: ListBuffer, outline: JsonOutline): boolean {
  const { root } = outline;
  list.clear();
  if (root === NONE) {
    const keys = outline.readWith(QUERY_READER, listKeys) ?? null;
    for (const each of keys ?? []) list.addText(false, key.setString(each));
    return keys !== null;
  }
  if (outline.firstByteOf(root) !== OBJECT) return false;
  for (let node = outline.firstIn(root); node < outline.after(root); node = outline.after(node)) {
    list.addText(false, outline.nameOf(node));
  }
  return true;
}
