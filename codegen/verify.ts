import type { AnyNode } from "acorn";
import { internalError } from "../runtime/errors.js";
import { intrinsics } from "../runtime/intrinsics.js";
import { childNodes, parseSource } from "./syntax-tree.js";

const GLOBALS = ["runtime", "Math", "Number", "BigInt", "String", "NaN", "Infinity", "undefined"];

/** Checks that generated code holds no text, and names nothing but its own variables and the runtime. */
export function verifySource(source: string): void {
  const reject = (reason: string): never => {
    throw internalError(`The generated code ${reason}:\n${source}`);
  };

  const visit = (node: AnyNode, outer: ReadonlySet<string>): void => {
    switch (node.type) {
      case "Identifier":
        if (!outer.has(node.name)) reject(`names \`${node.name}\`, which is not in scope`);
        return;
      case "Literal":
        if (node.regex !== undefined || (typeof node.value === "string" && node.value !== "")) {
          reject("holds text");
        }
        return;
      case "TemplateLiteral":
      case "ThisExpression":
        return reject(`holds a ${node.type}`);
      case "MemberExpression":
        if (node.computed) break;
        if (isRuntime(node.object) && !Object.hasOwn(intrinsics, nameOf(node.property))) {
          reject("leaves the runtime");
        }
        return visit(node.object, outer);
      case "Property":
        if (node.computed || node.key.type !== "Identifier") break;
        return visit(node.value, outer);
      case "BreakStatement":
      case "ContinueStatement":
        return;
      case "LabeledStatement":
        return visit(node.body, outer);
    }
    const declared = declaredBy(node);
    const scope = declared.length === 0 ? outer : new Set([...outer, ...declared]);
    for (const child of childNodes(node)) visit(child, scope);
  };

  visit(parseSource(source), new Set(GLOBALS));
}

function isRuntime(node: AnyNode): boolean {
  return nameOf(node) === "runtime";
}

function nameOf(node: AnyNode | null | undefined): string {
  return node?.type === "Identifier" ? node.name : "";
}

/** The names that are in scope inside the node because of it. */
function declaredBy(node: AnyNode): string[] {
  switch (node.type) {
    case "Program":
    case "BlockStatement":
      return node.body.flatMap(declaredByStatement);
    case "ForStatement":
      return node.init ? declaredByStatement(node.init) : [];
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return [node.id, ...node.params].map(nameOf);
    case "CatchClause":
      return [nameOf(node.param)];
    default:
      return [];
  }
}

function declaredByStatement(node: AnyNode): string[] {
  if (node.type === "VariableDeclaration") return node.declarations.map(({ id }) => nameOf(id));
  return node.type === "FunctionDeclaration" ? [nameOf(node.id)] : [];
}
