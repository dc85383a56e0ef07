/** The paths of `get_json_object`, each compiled to a chain of closures that reads a document once. */
import { encodeUtf8 } from "../../utf8.js";
import { copyValue, textOfValue } from "./json-copy.js";
import { ARRAY, NULL_WORD, OBJECT } from "./json-bytes.js";
import type { JsonReader } from "./json-reader.js";

export const EVERY = Symbol("[*]");

/** A member's name, an element's index, or every element. */
type Step = string | number | typeof EVERY;

/** How a match is written: a string bare, a string in quotes, or an array as its elements. */
type Style = "bare" | "quoted" | "flattened";

/** Consumes a value, and gives the text of what matches in it, or null. */
export type PathMatcher = (reader: JsonReader) => string | null;

/** Keeps what a wildcard wrote although nothing matched, since an enclosing wildcard shows it. */
interface Unmatched {
  readonly written: string;
}

type Match = string | null | Unmatched;
type Matcher = (reader: JsonReader) => Match;

const MAX_STEPS = 1000;
const STEP = /\.\s*([^.[\s][^.[]*)|\['\s*([^']+)'\]|\[\s*(\d+)\]|\[\*\]/y;

export function compilePath(path: string): PathMatcher {
  const steps = parsePath(path);
  if (steps === undefined) return () => null;
  const matcher = matcherOf(steps, "bare");
  return (reader) => {
    const match = matcher(reader);
    return typeof match === "string" ? match : null;
  };
}

/** Gives undefined for a path that is malformed, or that can match nothing. */
export function parsePath(path: string): Step[] | undefined {
  if (!path.startsWith("$")) return undefined;
  const steps: Step[] = [];
  for (STEP.lastIndex = 1; STEP.lastIndex < path.length;) {
    const match: readonly (string | undefined)[] | null = STEP.exec(path);
    if (match === null || steps.length === MAX_STEPS) return undefined;
    const [, dotted, name = dotted, index] = match;
    // Spark accepts a wildcard for names, but never finds anything by it.
    if (name === "*") return undefined;
    steps.push(name ?? (index === undefined ? EVERY : Number(index)));
  }
  return steps;
}

function matcherOf(steps: readonly Step[], style: Style): Matcher {
  if (steps.length === 0) return { bare: textOfValue, quoted: copyValue, flattened }[style];
  const [step, ...rest] = steps;
  if (typeof step === "string") return memberMatcher(step, matcherOf(rest, style));
  if (typeof step === "number") {
    return elementMatcher(step, matcherOf(rest, rest[0] === EVERY ? "quoted" : style));
  }
  if (rest[0] === EVERY) return wildcardMatcher(matcherOf(rest.slice(1), "flattened"), true);
  return wildcardMatcher(matcherOf(rest, style === "bare" ? "quoted" : style), style === "quoted");
}

function skipped(reader: JsonReader): null {
  reader.skipValue();
  return null;
}

/** The first member of that name in which something matches. A member that is null counts as absent. */
function memberMatcher(name: string, inner: Matcher): Matcher {
  const bytes = encodeUtf8(name);
  return (reader) => {
    if (reader.peek() !== OBJECT) return skipped(reader);
    let match: Match = null;
    for (let more = reader.enter(); more; more = reader.advance(OBJECT)) {
      if (reader.nameIs(name, bytes) && typeof match !== "string" && reader.peek() !== NULL_WORD) {
        match = inner(reader);
      } else reader.skipValue();
    }
    return match;
  };
}

function elementMatcher(wanted: number, inner: Matcher): Matcher {
  return (reader) => {
    if (reader.peek() !== ARRAY) return skipped(reader);
    let match: Match = null;
    for (let index = 0, more = reader.enter(); more; index++, more = reader.advance(ARRAY)) {
      if (index === wanted) match = inner(reader);
      else reader.skipValue();
    }
    return match;
  };
}

function matchElements(reader: JsonReader, inner: Matcher): { count: number; written: string } {
  const parts: string[] = [];
  let count = 0;
  for (let more = reader.enter(); more; more = reader.advance(ARRAY)) {
    const match = inner(reader);
    if (typeof match === "string") count++;
    if (match !== null) parts.push(typeof match === "string" ? match : match.written);
  }
  return { count, written: parts.join(",") };
}

/** Unless it `alwaysWraps`, a single match is not put in an array. */
function wildcardMatcher(inner: Matcher, alwaysWraps: boolean): Matcher {
  return (reader) => {
    if (reader.peek() !== ARRAY) return skipped(reader);
    const { count, written } = matchElements(reader, inner);
    if (count === 0) return alwaysWraps ? { written: `[${written}]` } : null;
    return count > 1 || alwaysWraps ? `[${written}]` : written;
  };
}

function flattened(reader: JsonReader): Match {
  if (reader.peek() !== ARRAY) return copyValue(reader);
  const { count, written } = matchElements(reader, flattened);
  return count === 0 ? null : written;
}
