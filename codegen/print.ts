import type { AnyNode } from "acorn";
import { generate } from "astring";
import { childNodes, parseSource } from "./syntax-tree.js";

/** Generated code as a person would lay it out, with a serial only on the names that need one. */
export function formatSource(source: string): string {
  const program = parseSource(source);
  const identifiers = identifiersIn(program);
  const namesByHint = new Map<string, Set<string>>();
  for (const { name } of identifiers) {
    const [hint] = name.split("_");
    namesByHint.set(hint, (namesByHint.get(hint) ?? new Set<string>()).add(name));
  }

  const serials = new Map<string, number>();
  for (const names of namesByHint.values()) [...names].forEach((name, index) => serials.set(name, index + 1));
  for (const identifier of identifiers) {
    const [hint, serial] = identifier.name.split("_");
    if (serial === undefined) continue;
    identifier.name = namesByHint.get(hint)?.size === 1 ? hint : `${hint}${serials.get(identifier.name)}`;
  }
  return generate(program);
}

/** Every identifier but those that name a property. */
function identifiersIn(root: AnyNode): { name: string }[] {
  const found: { name: string }[] = [];
  const visit = (node: AnyNode): void => {
    if (node.type === "Identifier") found.push(node);
    else if (node.type === "MemberExpression" && !node.computed) visit(node.object);
    else if (node.type === "Property" && !node.computed) visit(node.value);
    else childNodes(node).forEach(visit);
  };
  visit(root);
  return found;
}

export function withLineNumbers(text: string): string {
  const lines = text.trimEnd().split("\n");
  return lines.map((line, index) => `/* ${String(index + 1).padStart(3, "0")} */ ${line}\n`).join("");
}
