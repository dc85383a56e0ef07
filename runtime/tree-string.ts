/** Draws a tree as Spark's `explain` does, with a line break at the end. */
export function treeString<Node>(
  root: Node,
  describe: (node: Node) => string,
  childrenOf: (node: Node) => readonly Node[],
): string {
  const lines: string[] = [];
  const draw = (node: Node, branch: string, indent: string): void => {
    lines.push(branch + describe(node));
    childrenOf(node).forEach((child, index, siblings) => {
      const isLast = index === siblings.length - 1;
      draw(child, indent + (isLast ? "+- " : ":- "), indent + (isLast ? "   " : ":  "));
    });
  };
  draw(root, "", "");
  return `${lines.join("\n")}\n`;
}
