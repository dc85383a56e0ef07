// The text of docs/functions.md.
import { isOperator } from "./registry.js";

const INTRODUCTION = `# Functions

Every built-in function and operator, by family. Each function is also exported by \`tungstite/functions\`;
[the guide](guide.md#functions) says how its arguments are written there. In SQL, \`SHOW FUNCTIONS\` and
\`DESCRIBE FUNCTION name\` give the same facts.

An argument in \`[brackets]\` is optional, and one with \`...\` can be repeated. Examples run as tests, in UTC with
ANSI mode on, and their results are written as the \`spark-sql\` shell prints them.

This page is generated from the functions' declarations by \`npm run docs\`.
`;

function titleOf(family) {
  return family[0].toUpperCase() + family.slice(1);
}

function signatureOf(name, parameters) {
  const written = parameters.map(
    ({ name, occurs }) => ({ once: name, optional: `[${name}]`, repeated: `${name}...` })[occurs],
  );
  return isOperator(name) ? name : `${name}(${written.join(", ")})`;
}

function entryOf({ name, declaration: { aliases = [], doc, examples }, parameters }) {
  const others =
    aliases.length === 0 ? "" : ` Also called ${aliases.map((alias) => `\`${alias}\``).join(", ")}.`;
  const shown = examples.flatMap(([query, result]) => [
    `SELECT ${query};`,
    ...result.split("\n").map((row) => `-- ${row}`.trimEnd()),
  ]);
  const example = shown.length === 0 ? [] : [["```sql", ...shown, "```"].join("\n")];
  return [`### \`${signatureOf(name, parameters)}\``, doc + others, ...example].join("\n\n");
}

export function markdownSource(functions) {
  const families = [...new Set(functions.map(({ family }) => family))].sort();
  const membersOf = (family) => functions.filter((each) => each.family === family);
  const index = families.map((family) => {
    const names = membersOf(family).map(({ name }) => `\`${name}\``);
    return `- [${titleOf(family)}](#${family}): ${names.join(" ")}`;
  });
  const sections = families.flatMap((family) => [
    `## ${titleOf(family)}`,
    ...membersOf(family)
      .filter(({ name, declaration }) => name === declaration.name)
      .map(entryOf),
  ]);
  return `${[INTRODUCTION.trimEnd(), index.join("\n"), ...sections].join("\n\n")}\n`;
}
