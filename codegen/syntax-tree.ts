import { type AnyNode, type Comment, parse, type Program } from "acorn";

export function parseSource(source: string, comments: Comment[] = []): Program {
  return parse(source, { ecmaVersion: 2022, allowReturnOutsideFunction: true, onComment: comments });
}

export function childNodes(node: AnyNode): AnyNode[] {
  return Object.values(node)
    .flat()
    .filter((value): value is AnyNode => typeof value === "object" && value !== null && "start" in value);
}
