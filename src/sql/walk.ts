/** Passes over a whole syntax tree, without recursion and without a case for each kind of node. */
import { MAX_TREE_HEIGHT, MAX_TREE_NODES, tooDeep, tooLarge } from "../types/text/limits.js";
import type { Located, QuerySyntax } from "./syntax.js";

type Node = Located & Readonly<Record<string, unknown>>;

/** Properties that hold no syntax. */
const OPAQUE_PROPERTIES = new Set(["origin", "type", "dataType", "relation"]);

function walk(root: object, visit: (node: Node, depth: number) => void): void {
  const pending = [{ node: root as Node, depth: 0 }];
  for (let entry = pending.pop(); entry !== undefined; entry = pending.pop()) {
    const { node } = entry;
    const depth = node.kind === undefined ? entry.depth : entry.depth + 1;
    visit(node, depth);
    if (node.kind === "literal" || node.kind === "name") continue;

    const children: readonly unknown[] = Array.isArray(node)
      ? node
      : Object.keys(node).map((key) => (OPAQUE_PROPERTIES.has(key) ? undefined : node[key]));
    for (const child of children) {
      if (typeof child === "object" && child !== null) pending.push({ node: child as Node, depth });
    }
  }
}

/** The parser's own depth does not bound a tree's height, since it reads `a + b + c + ...` in a loop. */
export function checkTreeSize(root: object): void {
  let nodes = 0;
  walk(root, ({ origin, parts }, depth) => {
    // Each part of a name may become a field access.
    if (depth + (Array.isArray(parts) ? parts.length - 1 : 0) > MAX_TREE_HEIGHT) {
      throw tooDeep(MAX_TREE_HEIGHT, origin);
    }
    if (++nodes > MAX_TREE_NODES) throw tooLarge(MAX_TREE_NODES, "parts");
  });
}

export function tablesNamedIn(query: QuerySyntax): (Located & { readonly name: readonly string[] })[] {
  const tables: (Located & { readonly name: readonly string[] })[] = [];
  walk(query, ({ kind, name, origin }) => {
    if (kind === "table") tables.push({ name: name as readonly string[], origin });
  });
  return tables;
}
