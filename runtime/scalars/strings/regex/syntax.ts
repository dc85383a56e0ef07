/**
 * A regular expression with its flags already applied. Character sets and assertions are kept as JavaScript
 * source for the `v` flag: neither can backtrack, so both engines leave them to the native one.
 */
export type RegexNode =
  | { readonly kind: "set"; readonly source: string; readonly literal?: string }
  | { readonly kind: "assertion"; readonly source: string }
  | { readonly kind: "previousMatchEnd" }
  | { readonly kind: "sequence" | "alternation"; readonly items: readonly RegexNode[] }
  | { readonly kind: "group"; readonly index: number; readonly body: RegexNode }
  | { readonly kind: "atomic"; readonly body: RegexNode }
  | { readonly kind: "look"; readonly behind: boolean; readonly negated: boolean; readonly body: RegexNode }
  | { readonly kind: "backreference"; readonly index: number; readonly folding: CaseFolding }
  | Repetition;

export interface Repetition {
  readonly kind: "repetition";
  readonly body: RegexNode;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export type CaseFolding = "none" | "ascii" | "unicode";

export interface RegexSyntax {
  readonly root: RegexNode;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

/** The whole match, then each group's text. */
export interface RegexMatch extends ReadonlyArray<string | undefined> {
  readonly 0: string;
  readonly index: number;
}

export function someNode(node: RegexNode, test: (node: RegexNode) => boolean): boolean {
  if (test(node)) return true;
  if ("items" in node) return node.items.some((item) => someNode(item, test));
  return "body" in node && someNode(node.body, test);
}

/** The nodes that match one after another, without the groups around them. */
export function flattened(node: RegexNode): RegexNode[] {
  if (node.kind === "group") return flattened(node.body);
  return node.kind === "sequence" ? node.items.flatMap(flattened) : [node];
}

/** The fewest and the most code points that a node can consume. */
export function widthOf(node: RegexNode): readonly [min: number, max: number] {
  switch (node.kind) {
    case "set":
      return [1, 1];
    case "group":
    case "atomic":
      return widthOf(node.body);
    case "backreference":
      return [0, Infinity];
    case "sequence":
      return node.items.map(widthOf).reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
    case "alternation":
      return node.items.map(widthOf).reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
    case "repetition": {
      const [min, max] = widthOf(node.body);
      return [min * node.min, max === 0 || node.max === 0 ? 0 : max * node.max];
    }
    default:
      return [0, 0];
  }
}
