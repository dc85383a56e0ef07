import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import noImportCycles from "./scripts/no-import-cycles.js";

/** A query flows through these folders of src/ in order; each may import only from those before it. */
const LAYERS = [
  "types",
  "expressions",
  "functions",
  "sql",
  "plans",
  "analyzer",
  "optimizer",
  "interpreter",
  "execution",
  "sources",
  "catalog",
  "commands",
  "engine",
  "backends",
  "api",
  "worker",
  "cli",
];

const NODE_MODULES = { regex: "^node:", message: "Only a node/ folder and the CLI may use Node's modules." };

/** Sources are reached through `plans/table-provider.ts`, and know nothing of how a query is planned or run. */
const UNKNOWN_TO_SOURCES = ["analyzer", "optimizer", "interpreter", "execution"];

function hiddenFrom(layer) {
  const later = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  // Execution finds its estimates in the plan.
  if (layer === "execution") return ["optimizer", ...later];
  return layer === "sources" ? [...UNKNOWN_TO_SOURCES, ...later] : later;
}

const DEFAULT_FOR_TYPES = {
  selector:
    "SwitchStatement[discriminant.property.name='kind']:has(> SwitchCase[test.value=/^(byte|double|decimal|binary|date|timestamp|array|map|struct)$/]) > SwitchCase[test=null]",
  message: "List the kinds of type, so that the type checker finds this place when one is added.",
};

function restrictImports(folder, forbidden) {
  const direction = {
    regex: `^(\\.\\./)+(${forbidden.join("|")})/`,
    message: "This import runs against the flow of a query.",
  };
  const patterns = forbidden.length > 0 ? [direction] : [];
  return [
    {
      files: [`${folder}/**`],
      rules: { "no-restricted-imports": ["error", { patterns: [...patterns, NODE_MODULES] }] },
    },
    { files: [`${folder}/**/node/**`], rules: { "no-restricted-imports": ["error", { patterns }] } },
  ];
}

export default typescript.config(
  { ignores: ["runtime/wasm/assembly/pages/", "dist", "bench/data", "bench/.venv", "**/*.generated.ts"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { curly: ["error", "multi-line"], eqeqeq: "error", "prefer-const": "error" },
  },
  { files: ["examples/playground/page/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["runtime/**", "codegen/**", "src/**"],
    plugins: { local: { rules: { "no-import-cycles": noImportCycles } } },
    rules: {
      "local/no-import-cycles": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      "max-lines": ["error", 450],
      "no-restricted-syntax": ["error", DEFAULT_FOR_TYPES],
    },
  },
  // AssemblyScript compares numbers with `==`.
  { files: ["runtime/wasm/assembly/**"], rules: { eqeqeq: "off" } },
  restrictImports("runtime", ["codegen", "src"]),
  restrictImports("codegen", ["src"]),
  LAYERS.slice(0, -1).map((layer) => restrictImports(`src/${layer}`, hiddenFrom(layer))),
);
