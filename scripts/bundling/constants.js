// esbuild turns each top-level `const` into a `var`. V8 must then load and check such a value at every use, where
// it would have compiled a constant in: date arithmetic, for one, takes twice as long.
import { readFileSync, writeFileSync } from "node:fs";
import { parse } from "acorn";

function visit(node, onNode) {
  if (typeof node !== "object" || node === null) return;
  if (onNode(node) !== false) for (const child of Object.values(node)) visit(child, onNode);
}

/** Every name that is assigned anywhere, in whatever scope. */
function assignedNames(program) {
  const names = new Set();
  const addTargets = (pattern) =>
    visit(pattern, ({ type, name }) => {
      if (type === "Identifier") names.add(name);
      return type !== "MemberExpression";
    });
  visit(program, (node) => {
    if (node.type === "UpdateExpression") addTargets(node.argument);
    const assigns = ["AssignmentExpression", "ForInStatement", "ForOfStatement"].includes(node.type);
    if (assigns && node.left.type !== "VariableDeclaration") addTargets(node.left);
  });
  return names;
}

/** Makes a `const` again of each top-level `var` in the module that is never assigned. */
export function restoreConstants(path) {
  const source = readFileSync(path, "utf8");
  const program = parse(source, { ecmaVersion: "latest", sourceType: "module" });
  const assigned = assignedNames(program);
  const isConstant = ({ id, init }) => id.type === "Identifier" && init !== null && !assigned.has(id.name);

  const pieces = [];
  let copied = 0;
  for (const { kind, declarations, start } of program.body) {
    if (kind !== "var" || !declarations.every(isConstant)) continue;
    pieces.push(source.slice(copied, start), "const");
    copied = start + "var".length;
  }
  writeFileSync(path, pieces.join("") + source.slice(copied));
}
