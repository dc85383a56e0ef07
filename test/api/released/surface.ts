/** What entry points offer to a program, as a line for each signature, property and member of a union. */
import ts from "typescript";

const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;
const SHAPES = ts.SymbolFlags.Class | ts.SymbolFlags.Interface;
const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const UNION = /(?:readonly )?[\w"[\]]+(?: \| (?:readonly )?[\w"[\]]+)+/g;

function isPublic(declaration: ts.Declaration | undefined): boolean {
  if (declaration === undefined) return true;
  const name = ts.getNameOfDeclaration(declaration);
  return (
    !declaration.getSourceFile().fileName.includes("/node_modules/") &&
    !(name !== undefined && ts.isPrivateIdentifier(name)) &&
    (ts.getCombinedModifierFlags(declaration) & HIDDEN) === 0 &&
    !ts.getJSDocTags(declaration).some((tag) => tag.tagName.text === "internal")
  );
}

export function surfaceOf(program: ts.Program, entryPoints: Record<string, string>): string[] {
  const checker = program.getTypeChecker();
  const lines = new Set<string>();
  /** Also those that are not exported, such as the type of `frame.na`. */
  const namedTypes = new Set<ts.Symbol>();
  const visited = new Set<ts.Type>();

  function reach(type: ts.Type): void {
    if (visited.has(type)) return;
    visited.add(type);
    const symbol = type.aliasSymbol ?? (type.symbol?.flags & SHAPES ? type.symbol : undefined);
    if (symbol !== undefined && isPublic(symbol.declarations[0])) namedTypes.add(symbol);
    if (type.isUnionOrIntersection()) type.types.forEach(reach);
    else if ("target" in type && "node" in type) checker.getTypeArguments(type).forEach(reach);
  }

  /** The compiler orders a union by when it met each member, so they are sorted here. */
  function text(type: ts.Type): string {
    reach(type);
    const printed = checker.typeToString(type, undefined, FORMAT);
    return printed.replace(UNION, (union) => union.split(" | ").sort().join(" | "));
  }

  function signatureText(signature: ts.Signature): string {
    const parameters = signature.parameters.map(({ valueDeclaration: declaration }) => {
      const mark = declaration.dotDotDotToken ? "..." : checker.isOptionalParameter(declaration) ? "?" : "";
      const { type } = declaration;
      return mark + text(type ? checker.getTypeFromTypeNode(type) : checker.getTypeAtLocation(declaration));
    });
    return `(${parameters.join(", ")}): ${text(signature.getReturnType())}`;
  }

  function addValue(name: string, type: ts.Type): void {
    const calls = type.getCallSignatures();
    if (calls.length === 0) lines.add(`${name}: ${text(type)}`);
    for (const call of calls) lines.add(name + signatureText(call));
  }

  function addMembers(owner: string, type: ts.Type): void {
    for (const call of type.getCallSignatures()) lines.add(owner + signatureText(call));
    for (const construct of type.getConstructSignatures()) {
      if (construct.declaration && isPublic(construct.declaration)) {
        lines.add(`new ${owner}${signatureText(construct)}`);
      }
    }
    for (const { keyType, type: value } of checker.getIndexInfosOfType(type)) {
      lines.add(`${owner}[${text(keyType)}]: ${text(value)}`);
    }
    for (const member of type.getProperties()) {
      if (member.name === "prototype" || !isPublic(member.declarations?.[0])) continue;
      addValue(`${owner}.${member.name.replace(/@\d+$/, "")}`, checker.getTypeOfSymbol(member));
    }
  }

  for (const [entryPoint, path] of Object.entries(entryPoints)) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(path));
    for (const exported of checker.getExportsOfModule(module)) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const name = `${entryPoint} ${exported.name}`;
      const isTypeOnly = ts.isTypeOnlyExportDeclaration(exported.declarations[0]);
      if (symbol.flags & ts.SymbolFlags.Type) namedTypes.add(symbol);
      if (isTypeOnly || symbol.flags & ts.SymbolFlags.Type) lines.add(`${name} is a type`);
      if (isTypeOnly) continue;
      if (symbol.flags & ts.SymbolFlags.Module) lines.add(`${name} is a namespace`);
      else addMembers(name, checker.getTypeOfSymbol(symbol));
      if (symbol.flags & ts.SymbolFlags.Class) lines.add(`${name} is a class`);
    }
  }
  for (const symbol of namedTypes) {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (type.isUnion()) type.types.forEach((member) => lines.add(`${symbol.name} includes ${text(member)}`));
    else if (checker.isArrayLikeType(type)) {
      for (const element of checker.getTypeArguments(type)) {
        lines.add(`${symbol.name} holds ${text(element)}`);
      }
    } else addMembers(symbol.name, type);
  }
  return [...lines].sort();
}
