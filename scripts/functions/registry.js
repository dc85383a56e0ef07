import { build } from "esbuild";

/** Every listed function, once for each of its names, in order of name. */
export async function loadFunctions() {
  const { outputFiles } = await build({
    stdin: {
      contents: `export { BUILT_IN_FUNCTIONS } from "./functions/registry.js"; export { toParameter } from "./expressions/parameters.js";`,
      resolveDir: "src",
    },
    bundle: true,
    format: "esm",
    platform: "node",
    write: false,
  });
  const source = Buffer.from(outputFiles[0].contents).toString("base64");
  const { BUILT_IN_FUNCTIONS, toParameter } = await import(`data:text/javascript;base64,${source}`).catch(
    (error) => {
      // The stack would repeat the whole bundle, which is its URL, on every line.
      throw new Error(`The function declarations do not load: ${error.message.slice(0, 500)}`);
    },
  );

  return BUILT_IN_FUNCTIONS.filter(({ declaration }) => declaration.internal !== true)
    .map(({ name, family, declaration }) => ({
      name,
      family,
      declaration,
      parameters: Object.entries(declaration.parameters).map(([key, spec]) => ({
        name: key,
        ...toParameter(spec),
      })),
    }))
    .sort((left, right) => (left.name < right.name ? -1 : 1));
}

export function isOperator(name) {
  return !/^[a-z]\w*$/.test(name);
}
