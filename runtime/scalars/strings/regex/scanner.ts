import { QueryError } from "../../../errors.js";
import type { CaseFolding } from "./syntax.js";

const DEEPEST_NESTING = 200;

/** Turns each `\Q...\E` into escapes, so that the grammar need not know of quoting. */
function unquoted(pattern: string): string {
  return pattern.replaceAll(/\\Q(.*?)(?:\\E|$)|\\./gs, (escape, quoted?: string) =>
    quoted === undefined
      ? escape
      : Array.from(quoted, (character) => `\\x{${character.codePointAt(0)?.toString(16)}}`).join(""),
  );
}

/** A position in a pattern, and the flags that hold there. */
export class Scanner {
  flags = "";
  private readonly text: string;
  private position = 0;
  private depth = 0;

  constructor(private readonly pattern: string) {
    this.text = unquoted(pattern);
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  get folding(): CaseFolding {
    if (!this.has("i")) return "none";
    return this.has("u") || this.has("U") ? "unicode" : "ascii";
  }

  /** The next character that has a meaning; empty at the end. */
  peek(): string {
    if (this.has("x")) while (this.take(/[ \t-\r]+|#.*/y) !== undefined);
    return this.current();
  }

  /** Takes the very next character, even a space that the `x` flag would skip. */
  next(): string {
    const character = this.current();
    if (character === "") throw this.invalid("it ends too early");
    this.position += character.length;
    return character;
  }

  accept(text: string): boolean {
    const isThere = this.peek() !== "" && this.text.startsWith(text, this.position);
    if (isThere) this.position += text.length;
    return isThere;
  }

  /** Takes what a sticky expression matches here. */
  take(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.position;
    const match = token.exec(this.text) ?? undefined;
    if (match !== undefined) this.position = token.lastIndex;
    return match;
  }

  require(token: RegExp, expected: string): RegExpExecArray {
    const match = this.take(token);
    if (match === undefined) throw this.invalid(`${expected} is missing`);
    return match;
  }

  nested<Result>(parse: () => Result): Result {
    if (++this.depth > DEEPEST_NESTING) {
      throw new QueryError(
        "LIMIT_EXCEEDED.REGEX",
        `A regular expression can nest ${DEEPEST_NESTING} levels deep at most.`,
      );
    }
    const result = parse();
    this.depth--;
    return result;
  }

  invalid(reason: string): QueryError {
    return new QueryError(
      "INVALID_PARAMETER_VALUE.PATTERN",
      `'${this.pattern}' is not a regular expression: ${reason}.`,
    );
  }

  private current(): string {
    const codePoint = this.text.codePointAt(this.position);
    return codePoint === undefined ? "" : String.fromCodePoint(codePoint);
  }
}
