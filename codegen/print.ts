/** Generated code for people. Names and comments from the query are added here, to text that never runs. */
import type { AnyNode, Comment, Program } from "acorn";
import { generate } from "astring";
import type { Listing } from "./builder.js";
import { variablesIn } from "./code.js";
import { childNodes, parseSource } from "./syntax-tree.js";

const MAX_COMMENT_LENGTH = 160;
const MAX_NAME_LENGTH = 32;

/** JavaScript's reserved words, and the names that stages use without declaring them through the builder. */
const TAKEN_NAMES = `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof undefined var void while with yield
  BigInt Infinity Math NaN Number String batch end error firstRow references runtime stage start state`;

export function formatListing(listing: Listing): string {
  const markers: Comment[] = [];
  const program = parseSource(listing.source.text, markers);
  attachComments(program, markers, listing);
  const names = namesOf(listing);
  walk(program, (node) => {
    if (node.type === "Identifier") node.name = names.get(node.name) ?? node.name;
    else simplifyNegation(node);
  });
  return generate(program, { comments: true });
}

/** Each variable's label, or else its hint, with a serial only where several have the same. */
function namesOf({ source }: Listing): Map<string, string> {
  const taken = new Set(TAKEN_NAMES.split(/\s+/));
  const serials = new Map<string, number>();
  const names = new Map<string, string>();
  for (const { text, label, hint } of variablesIn(source)) {
    const base = asIdentifier(label ?? "") || hint;
    let name = base;
    while (taken.has(name)) {
      serials.set(base, (serials.get(base) ?? 1) + 1);
      name = `${base}${serials.get(base)}`;
    }
    taken.add(name);
    names.set(text, name);
  }
  return names;
}

function asIdentifier(label: string): string {
  const words = label.match(/\p{ID_Start}\p{ID_Continue}*/gu) ?? [];
  return [...words.join("_")].slice(0, MAX_NAME_LENGTH).join("");
}

/** A marker holds the number of a comment, which goes above the next statement. */
function attachComments(program: Program, markers: readonly Comment[], { comments }: Listing): void {
  const pending = markers.filter(({ type }) => type === "Block").reverse();
  walk(program, (node) => {
    if (node.type !== "BlockStatement") return;
    for (const [index, statement] of node.body.entries()) {
      const from = index === 0 ? node.start : node.body[index - 1].end;
      const before = pending.filter(({ start }) => start > from - 1 && start < statement.start).reverse();
      const texts = before.map(({ value }) => ({ type: "Line", value: oneLine(comments[Number(value)]()) }));
      if (texts.length > 0) Object.assign(statement, { comments: texts });
    }
  });
}

function oneLine(text: string): string {
  const line = text.replaceAll(/[\s\p{Control}]+/gu, " ");
  return line.length > MAX_COMMENT_LENGTH ? `${line.slice(0, MAX_COMMENT_LENGTH)}...` : line;
}

/** Prints `!(a === b)` as `a !== b`. */
function simplifyNegation(node: AnyNode): void {
  if (node.type !== "UnaryExpression" || node.operator !== "!") return;
  const { argument } = node;
  if (argument.type !== "BinaryExpression" || !["===", "!=="].includes(argument.operator)) return;
  Object.assign(node, argument, { operator: argument.operator === "===" ? "!==" : "===", argument: null });
}

function walk(node: AnyNode, visit: (node: AnyNode) => void): void {
  visit(node);
  for (const child of childNodes(node)) walk(child, visit);
}

export function withLineNumbers(text: string): string {
  const lines = text.trimEnd().split("\n");
  return lines.map((line, index) => `/* ${String(index + 1).padStart(3, "0")} */ ${line}\n`).join("");
}
