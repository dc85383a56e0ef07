/** Bounds a syntax tree, whose height the parser's own depth does not show: `a + b + c + ...` is read in a loop. */
import { MAX_TREE_HEIGHT, MAX_TREE_NODES, tooDeep, tooLarge } from "../types/text/limits.js";
import type { Located } from "./syntax.js";

/** Properties that hold no syntax. */
const OPAQUE_PROPERTIES = new Set(["origin", "type", "dataType"]);

export function checkTreeSize(root: object): void {
  const pending = [{ node: root, height: 0 }];
  let nodes = 0;
  for (let entry = pending.pop(); entry !== undefined; entry = pending.pop()) {
    const node = entry.node as Located & Record<string, unknown>;
    const height = node.kind === undefined ? entry.height : entry.height + 1;
    if (height > MAX_TREE_HEIGHT) throw tooDeep(MAX_TREE_HEIGHT, node.origin);
    if (++nodes > MAX_TREE_NODES) throw tooLarge(MAX_TREE_NODES, "parts");
    if (node.kind === "literal" || node.kind === "name") continue;

    const children = Array.isArray(node)
      ? (node as unknown[])
      : Object.keys(node).map((key) => (OPAQUE_PROPERTIES.has(key) ? undefined : node[key]));
    for (const child of children) {
      if (typeof child === "object" && child !== null) pending.push({ node: child, height });
    }
  }
}
