import { isBuiltin } from "node:module";
import { resolve } from "node:path";

/** Leaves these packages, and the files in them, to be imported at run time. */
export function keepExternal(packages) {
  return {
    name: "keep-external",
    setup(build) {
      build.onResolve({ filter: /^[^./]/ }, ({ path }) => {
        const isExternal = packages.some((name) => path === name || path.startsWith(`${name}/`));
        return isExternal ? { path, external: true } : undefined;
      });
    },
  };
}

/**
 * Evaluates a library at the first call of one of its functions, and not when it is imported. This suits the
 * libraries that are seldom needed, but then synchronously, so that `import()` will not do.
 */
export function evaluateOnFirstCall(functionsByPackage) {
  const namespace = "on-first-call";
  return {
    name: namespace,
    setup(build) {
      build.onResolve({ filter: /^[^./]/, namespace: "file" }, ({ path }) =>
        Object.hasOwn(functionsByPackage, path) ? { path, namespace } : undefined,
      );
      build.onLoad({ filter: /./, namespace }, ({ path }) => {
        const forward = (name) => `export const ${name} = (...args) => require("${path}").${name}(...args);`;
        return { contents: functionsByPackage[path].map(forward).join("\n"), resolveDir: resolve(".") };
      });
    },
  };
}

/** An ES module has no `require`, so a bundled CommonJS library gets Node's own modules through an import. */
export function importRequiredBuiltIns() {
  const namespace = "built-in";
  return {
    name: namespace,
    setup(build) {
      build.onResolve({ filter: /^[^./]/, namespace: "file" }, ({ path, kind }) =>
        kind === "require-call" && isBuiltin(path)
          ? { path: path.replace(/^node:/, ""), namespace }
          : undefined,
      );
      build.onResolve({ filter: /^imported:/, namespace }, ({ path }) => ({ path, namespace }));
      build.onLoad({ filter: /./, namespace }, ({ path }) => ({
        contents: path.startsWith("imported:")
          ? `export { default } from "${path.replace("imported:", "node:")}";`
          : `module.exports = require("imported:${path}").default;`,
      }));
    },
  };
}

/** The core reaches Node only by `import()` of a file in a node/ folder. For browsers, such an import fails. */
export function withoutNode() {
  const namespace = "without-node";
  return {
    name: namespace,
    setup(build) {
      build.onResolve({ filter: /^\.(.*\/)node\// }, ({ kind }) =>
        kind === "dynamic-import" ? { path: "needs-node", namespace } : undefined,
      );
      build.onLoad({ filter: /./, namespace }, () => ({
        contents: `import { unsupported } from "./runtime/errors.js";
          throw unsupported("Reaching files, threads or a cluster from a browser");`,
        resolveDir: resolve("."),
      }));
    },
  };
}

/** The engine does not use this table, and making it instantiates WebAssembly, which a page's policy may forbid. */
export function withoutCompressorTable() {
  return {
    name: "without-compressor-table",
    setup(build) {
      build.onLoad({ filter: /hyparquet-compressors[\\/]src[\\/]compressors\.js$/ }, () => ({
        contents: "export const compressors = {};",
      }));
    },
  };
}
