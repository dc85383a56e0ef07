/**
 * JavaScript's own engine is fast but cannot be stopped. It gets only patterns that mean the same in both
 * dialects, and only texts so short that trying every way to match stays within a budget.
 */
import { flattened, type RegexNode, someNode, widthOf } from "./syntax.js";

const STEP_BUDGET = 2 ** 25;
/** A pattern that takes no more steps than this at each place may search a text of any length. */
const LINEAR_FACTOR = 256;
/** Keeps the engine's own stack small. */
const LONGEST_BACKTRACKED = 2 ** 20;
/** V8 also tries a match between the halves of a surrogate pair, where an empty one can succeed. */
const BETWEEN_CHARACTERS = String.raw`(?:^|(?<=[\s\S]))`;

export interface NativeRegex {
  readonly regex: RegExp;
  readonly longestText: number;
}

export function toNative(root: RegexNode): NativeRegex | undefined {
  if (someNode(root, differsInJavaScript)) return undefined;
  const longestText = longestSafeText(root);
  if (longestText === 0) return undefined;
  const guard = widthOf(root)[0] === 0 ? BETWEEN_CHARACTERS : "";
  return { regex: new RegExp(guard + sourceOf(root, (set) => set), "gv"), longestText };
}

/**
 * The same expression for text within Latin-1, with each set spelt out. That needs no `v` flag, under which V8 is
 * several times slower to repeat a set. There is none if an assertion needs the flag.
 */
export function toLatin1Native(root: RegexNode): RegExp | undefined {
  if (someNode(root, (node) => node.kind === "assertion" && NEEDS_SET_SYNTAX.test(node.source))) {
    return undefined;
  }
  return new RegExp(sourceOf(root, latin1Members), "g");
}

/** A nested class, a property or a code point in braces. */
const NEEDS_SET_SYNTAX = /\[[^\]]*\[|\\[pPu]\{/;

function latin1Members(source: string): string {
  const set = new RegExp(source, "v");
  let members = "";
  for (let unit = 0; unit <= 0xff; unit++) {
    if (set.test(String.fromCharCode(unit))) members += `\\x${unit.toString(16).padStart(2, "0")}`;
  }
  return `[${members}]`;
}

function hasGroups(node: RegexNode): boolean {
  return someNode(node, ({ kind }) => kind === "group");
}

function hasChoices(node: RegexNode): boolean {
  return someNode(
    node,
    (each) => each.kind === "alternation" || (each.kind === "repetition" && each.min < each.max),
  );
}

function differsInJavaScript(node: RegexNode): boolean {
  switch (node.kind) {
    case "atomic":
    case "backreference":
    case "previousMatchEnd":
      return true;
    case "look":
      // JavaScript matches a lookbehind from right to left.
      return node.behind && hasGroups(node);
    case "repetition":
      // JavaScript refuses an empty round, and forgets the groups of earlier rounds.
      return widthOf(node.body)[0] === 0 || (node.max > 1 && hasGroups(node.body) && hasChoices(node.body));
    default:
      return false;
  }
}

function sourceOf(node: RegexNode, spellSet: (source: string) => string): string {
  const inner = (child: RegexNode): string => sourceOf(child, spellSet);
  switch (node.kind) {
    case "set":
      return spellSet(node.source);
    case "assertion":
      return node.source;
    case "sequence":
      return node.items.map(inner).join("");
    case "alternation":
      return `(?:${node.items.map(inner).join("|")})`;
    case "group":
      return `(${inner(node.body)})`;
    case "look":
      return `(?${node.behind ? "<" : ""}${node.negated ? "!" : "="}${inner(node.body)})`;
    case "repetition":
      return `(?:${inner(node.body)}){${node.min},${node.max === Infinity ? "" : node.max}}${node.lazy ? "?" : ""}`;
    default:
      return "";
  }
}

/** Whether a run of one set can end in one place only, because the character after it is not in the set. */
function isDelimited(run: RegexNode, follower: RegexNode | undefined): boolean {
  if (run.kind !== "repetition" || run.body.kind !== "set") return false;
  if (follower?.kind !== "set" || follower.literal === undefined) return false;
  return !new RegExp(run.body.source, "v").test(follower.literal);
}

/** An upper bound on the ways in which a node can match at one place in a text of this length. */
function waysToMatch(node: RegexNode, length: number): number {
  switch (node.kind) {
    case "sequence":
      return node.items.reduce((product, item) => product * waysToMatch(item, length), 1);
    case "alternation":
      return node.items.reduce((sum, item) => sum + waysToMatch(item, length), 0);
    case "repetition": {
      const rounds = Math.min(node.max, length);
      return (Math.max(rounds - node.min, 0) + 1) * waysToMatch(node.body, length) ** rounds;
    }
    default:
      return "body" in node ? waysToMatch(node.body, length) : 1;
  }
}

function longestSafeText(root: RegexNode): number {
  const items = flattened(root);
  const [first] = items;
  const last = items.at(-1);
  // A final run of one set never gives anything back, and what it reads is not searched again.
  if (last?.kind === "repetition" && last.body.kind === "set") {
    items[items.length - 1] = { ...last, max: last.min };
  }

  const [, widest] = widthOf({ kind: "sequence", items });
  const looksFar = someNode(root, (node) => node.kind === "look" && widthOf(node.body)[1] > widest + 16);
  const choices: RegexNode = {
    kind: "sequence",
    items: items.filter((item, index) => !isDelimited(item, items.at(index + 1))),
  };
  const stepsAtOnePlace = (length: number): number =>
    waysToMatch(choices, length) * (looksFar ? length : Math.min(widest + 1, length));
  if (stepsAtOnePlace(2 ** 30) <= LINEAR_FACTOR) return Infinity;

  const isAnchored = items.length > 0 && first.kind === "assertion" && first.source === "^";
  let longest = 0;
  for (let length = 8; length <= LONGEST_BACKTRACKED; length *= 2) {
    if (stepsAtOnePlace(length) * (isAnchored ? 1 : length) <= STEP_BUDGET) longest = length;
  }
  return longest;
}
