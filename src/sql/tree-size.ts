import { MAX_TREE_HEIGHT, MAX_TREE_NODES, tooDeep, tooLarge } from "../types/text/limits.js";
import type { Located } from "./syntax.js";

type Node = Located & Readonly<Record<string, unknown>>;

/** Properties that hold no syntax of their own. */
const OPAQUE_PROPERTIES = new Set(["origin", "type", "dataType", "relation", "tested"]);

/**
 * The parser's own depth does not bound a tree's height, since it reads `a + b + c + ...` in a loop.
 * This needs no case for each kind of node, and recurses no deeper than the limit.
 */
export function checkTreeSize(root: object): void {
  countParts(root, 0, 0);
}

/** Returns `counted` plus the parts of the value. */
function countParts(value: unknown, depthAbove: number, counted: number): number {
  if (typeof value !== "object" || value === null) return counted;
  let count = counted + 1;
  if (count > MAX_TREE_NODES) throw tooLarge(MAX_TREE_NODES, "parts");
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) count = countParts(value[index], depthAbove, count);
    return count;
  }
  const node = value as Node;
  const { kind } = node;
  const depth = kind === undefined ? depthAbove : depthAbove + 1;
  // Each part of a name may become a field access.
  const accesses = kind === "name" ? (node.parts as readonly string[]).length - 1 : 0;
  if (depth + accesses > MAX_TREE_HEIGHT) throw tooDeep(MAX_TREE_HEIGHT, node.origin);
  if (kind === "literal" || kind === "name" || kind === "parameter") return count;
  for (const key in node) {
    if (typeof node[key] === "object" && !OPAQUE_PROPERTIES.has(key)) {
      count = countParts(node[key], depth, count);
    }
  }
  return count;
}
