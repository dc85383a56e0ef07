import * as aggregates from "./aggregates/index.js";
import * as arithmetic from "./arithmetic/index.js";
import * as bitwise from "./bitwise/index.js";
import * as casts from "./casts/index.js";
import * as collections from "./collections/index.js";
import * as conditionals from "./conditionals/index.js";
import * as datetime from "./datetime/index.js";
import * as formats from "./formats/index.js";
import * as generators from "./generators/index.js";
import * as hashes from "./hashes/index.js";
import * as math from "./math/index.js";
import * as misc from "./misc/index.js";
import * as predicates from "./predicates/index.js";
import * as strings from "./strings/index.js";
import * as windows from "./windows/index.js";
import type { Declaration } from "../expressions/declaration.js";

/** A family's index exports its declarations, and may export other things beside them. */
const FAMILIES: Readonly<Record<string, object>> = {
  aggregates,
  arithmetic,
  bitwise,
  casts,
  collections,
  conditionals,
  datetime,
  formats,
  generators,
  hashes,
  math,
  misc,
  predicates,
  strings,
  windows,
};

interface RegisteredFunction {
  /** The declaration's name, or one of its aliases. */
  readonly name: string;
  readonly family: string;
  readonly declaration: Declaration;
}

function isDeclaration(value: unknown): value is Declaration {
  return typeof value === "object" && value !== null && "parameters" in value && "examples" in value;
}

/** Every built-in function, once for each of its names. */
export const BUILT_IN_FUNCTIONS: readonly RegisteredFunction[] = Object.entries(FAMILIES).flatMap(
  ([family, exports]) =>
    Object.values(exports)
      .filter(isDeclaration)
      .flatMap((declaration) =>
        [declaration.name, ...(declaration.aliases ?? [])].map((name) => ({ name, family, declaration })),
      ),
);

const BY_NAME = new Map(BUILT_IN_FUNCTIONS.map(({ name, declaration }) => [name, declaration]));

export function findBuiltIn(name: string): Declaration | undefined {
  return BY_NAME.get(name.toLowerCase());
}
