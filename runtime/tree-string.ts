/** Draws a tree as Spark's `explain` does, with a line break at the end. */
export function treeString<Node>(
  root: Node,
  describe: (node: Node) => string,
  childrenOf: (node: Node) => readonly Node[],
): string {
  const lines: string[] = [];
  const draw = (node: Node, branch: string, indent: string): void => {
    lines.push(branch + onOneLine(describe(node)));
    childrenOf(node).forEach((child, index, siblings) => {
      const isLast = index === siblings.length - 1;
      draw(child, indent + (isLast ? "+- " : ":- "), indent + (isLast ? "   " : ":  "));
    });
  };
  draw(root, "", "");
  return `${lines.join("\n")}\n`;
}

/** A name or a string with a line break in it must not pass for another line of a plan, or for generated code. */
function onOneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (control) =>
    control === "\n" ? "\\n" : `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
