import { internalError } from "../runtime/errors.js";
import { intrinsics } from "../runtime/intrinsics.js";

type GeneratedFunction = (references: readonly unknown[], ...args: never[]) => unknown;

/** Stands for a compiled function in a message to a worker, which compiles its own. */
export interface GeneratedRecipe {
  readonly generated: string;
}

const MAX_CACHED_FUNCTIONS = 512;
const MAX_CACHED_SOURCE = 16_000_000;

/**
 * By source text, least recently used first. Every assumption about ranges and NULLs shows in the text, so a
 * function is only ever found by a stage that may use it; and with it comes V8's optimised machine code.
 */
const cache = new Map<string, GeneratedFunction>();
let cachedSourceLength = 0;
let verify: ((source: string) => void) | undefined;
let compilationAllowed: boolean | undefined;

/** Has every source checked before it is compiled. The tests do. */
export function verifyEveryStage(verifier: (source: string) => void): void {
  verify = verifier;
}

/** False under a Content-Security-Policy or a Node flag that forbids making code from strings. */
export function canCompile(): boolean {
  try {
    compilationAllowed ??= typeof new Function("") === "function";
  } catch {
    compilationAllowed = false;
  }
  return compilationAllowed;
}

export function isCompiled(source: string): boolean {
  return cache.has(source);
}

export function compile(source: string): GeneratedFunction {
  const cached = cache.get(source);
  const compiled = cached ?? instantiate(source);
  if (cached === undefined) cachedSourceLength += source.length;
  cache.delete(source);
  cache.set(source, compiled);

  for (const oldest of cache.keys()) {
    if (cache.size <= MAX_CACHED_FUNCTIONS && cachedSourceLength <= MAX_CACHED_SOURCE) break;
    cache.delete(oldest);
    cachedSourceLength -= oldest.length;
  }
  return compiled;
}

function instantiate(source: string): GeneratedFunction {
  verify?.(source);
  try {
    return new Function("runtime", `"use strict";\n${source}`)(intrinsics) as GeneratedFunction;
  } catch (error) {
    throw internalError("The generated code is not valid JavaScript.", error);
  }
}
