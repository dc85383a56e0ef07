import { QueryError } from "../../../errors.js";
import { checkClockAfterRow } from "../../../scheduling/slice-clock.js";
import { hasLoneSurrogate, nextIndex } from "../code-points.js";
import { Backtracker } from "./backtracker.js";
import { type NativeRegex, toLatin1Native, toNative } from "./native.js";
import { parseRegex } from "./parse.js";
import { compileProgram, type Program } from "./program.js";
import type { RegexMatch, RegexNode, RegexSyntax } from "./syntax.js";

/** V8 refuses to compile a very large expression, and says so only at the first search. */
const LONGEST_NATIVE_PATTERN = 2000;
const LONGEST_PATTERN = 100_000;
const CACHE_SIZE = 256;
/** After this many searches, a second form of the pattern is worth making. */
const SEARCHES_BEFORE_TUNING = 2000;
/** The text is checked before each search in it, so it must be short. */
const LONGEST_LATIN1_TEXT = 1024;
const BEYOND_LATIN1 = /[\u0100-\uffff]/;

/** A regular expression in Java's dialect, whose searches always end. */
export class Regex {
  readonly syntax: RegexSyntax;
  /** Set if the pattern matches this text and no other. */
  readonly literal: string | undefined;
  private readonly native: NativeRegex | undefined;
  private latin1: RegExp | undefined;
  private searches = 0;
  private program: Program | undefined;

  constructor(readonly pattern: string) {
    if (pattern.length > LONGEST_PATTERN) {
      throw new QueryError(
        "LIMIT_EXCEEDED.REGEX",
        `A regular expression can have ${LONGEST_PATTERN} characters at most.`,
      );
    }
    this.syntax = parseRegex(pattern);
    this.literal = literalOf(this.syntax.root);
    this.native = pattern.length <= LONGEST_NATIVE_PATTERN ? toNative(this.syntax.root) : undefined;
  }

  test(text: string): boolean {
    return this.nativeFor(text, 0)?.test(text) ?? this.first(text) !== null;
  }

  first(text: string): RegexMatch | null {
    const native = this.nativeFor(text, 0);
    return native === undefined ? this.backtrackerFor(text).find(0) : native.exec(text);
  }

  /** Visits the matches from `start` on, until `visit` returns false. */
  forEachMatch(text: string, start: number, visit: (match: RegexMatch) => unknown): void {
    let backtracker: Backtracker | undefined;
    for (let from = start; from <= text.length;) {
      const native = this.nativeFor(text, from);
      const match: RegexMatch | null =
        native === undefined ? (backtracker ??= this.backtrackerFor(text)).find(from) : native.exec(text);
      if (match === null || visit(match) === false) return;
      from = match[0] === "" ? nextIndex(text, match.index) : endOfMatch(match);
    }
  }

  private nativeFor(text: string, from: number): RegExp | undefined {
    if (this.native === undefined || text.length > this.native.longestText) return undefined;
    if (this.searches < SEARCHES_BEFORE_TUNING && ++this.searches === SEARCHES_BEFORE_TUNING) {
      this.latin1 = toLatin1Native(this.syntax.root);
    }
    const { latin1 } = this;
    const isNarrow = latin1 !== undefined && text.length <= LONGEST_LATIN1_TEXT && !BEYOND_LATIN1.test(text);
    const regex = isNarrow ? latin1 : this.native.regex;
    regex.lastIndex = from;
    return regex;
  }

  private backtrackerFor(text: string): Backtracker {
    checkClockAfterRow();
    this.program ??= compileProgram(this.syntax);
    return new Backtracker(this.pattern, this.program, this.syntax.groupCount, text);
  }
}

function literalOf(root: RegexNode): string | undefined {
  const items = root.kind === "sequence" ? root.items : [root];
  const characters = items.map((item) => (item.kind === "set" ? item.literal : undefined));
  // Half of a surrogate pair must not match inside a whole one.
  const isPlain = characters.every((character) => character !== undefined && !hasLoneSurrogate(character));
  return isPlain && characters.length > 0 ? characters.join("") : undefined;
}

export function endOfMatch(match: RegexMatch): number {
  return match.index + match[0].length;
}

const recent = new Map<string, Regex>();

/** Keeps the short patterns that it has seen lately, for a column that holds a few of them. */
export function regexFor(pattern: string): Regex {
  const known = recent.get(pattern);
  if (known !== undefined) return known;
  const regex = new Regex(pattern);
  if (recent.size >= CACHE_SIZE) recent.clear();
  if (pattern.length <= LONGEST_NATIVE_PATTERN) recent.set(pattern, regex);
  return regex;
}
