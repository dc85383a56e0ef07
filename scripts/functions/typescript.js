// The source of the typed functions that `tungstite/functions` exports.
import { CONSTANT_STRINGS } from "./constant-strings.js";
import { isOperator } from "./registry.js";

const HEADER = `// Generated from the function declarations by scripts/functions/generate.js.
import type { StructType } from "../../types/data-type.js";
import { type Column, type ColumnOrLiteral, type ColumnOrName, literalColumn, namedColumn } from "../column.js";
import { builtIn, each, type FunctionOptions, type Lambda, lambdaColumn, optionsColumn, schemaColumn, seededUnless } from "./call.js";
`;

const RESERVED_WORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield each`.split(/\s+/),
);

function identifierFor(name) {
  return RESERVED_WORDS.has(name) ? `${name}_` : name;
}

/** A parameter's TypeScript type, and the function that makes a column of its argument. */
function treatmentOf(functionName, parameter, position) {
  if (parameter.lambdaInputs !== undefined) return ["Lambda", "lambdaColumn"];
  if (parameter.name === "options") return ["FunctionOptions", "optionsColumn"];
  if (parameter.name === "schema") return ["Column | StructType | string", "schemaColumn"];
  const isConstant =
    Object.hasOwn(CONSTANT_STRINGS, functionName) && CONSTANT_STRINGS[functionName].includes(position);
  return isConstant ? ["ColumnOrLiteral", "literalColumn"] : ["ColumnOrName", "namedColumn"];
}

function docComment({ doc, examples }) {
  const shown = examples.flatMap(([query, result]) => [
    `SELECT ${query};`,
    ...result.split("\n").map((row) => `-- ${row}`),
  ]);
  const lines = [doc, ...(shown.length > 0 ? ["", "@example", "```sql", ...shown, "```"] : [])];
  const body = lines.flatMap((line) => line.replaceAll("*/", "*\\/").split("\n"));
  return ["/**", ...body.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
}

function functionSource({ name, declaration, parameters }) {
  const parts = parameters.map((parameter, position) => {
    const [type, toColumn] = treatmentOf(name, parameter, position);
    const variable = identifierFor(parameter.name);
    return parameter.occurs === "repeated"
      ? [`...${variable}: ${type}[]`, `...each(${variable}, ${toColumn})`]
      : [`${variable}${parameter.occurs === "optional" ? "?" : ""}: ${type}`, `[${variable}, ${toColumn}]`];
  });
  const modifiers = parameters.at(-1)?.name === "seed" ? ", seededUnless(seed)" : "";
  const identifier = identifierFor(name);
  const definition = `function ${identifier}(${parts.map(([declared]) => declared).join(", ")}): Column {
  return builtIn("${name}", [${parts.map(([, passed]) => passed).join(", ")}]${modifiers});
}`;
  const exported =
    identifier === name ? `export ${definition}` : `${definition}\nexport { ${identifier} as ${name} };`;
  return `${docComment(declaration)}\n${exported}\n`;
}

/** `specialSource` is the file of functions that are written by hand, whose names are left to it. */
export function typescriptSource(functions, specialSource) {
  const special = new Set(Array.from(specialSource.matchAll(/^export function (\w+)/gm), ([, name]) => name));
  const generated = functions.filter(({ name }) => !isOperator(name) && !special.has(name));
  return [HEADER, ...generated.map(functionSource)].join("\n");
}
