import { type Origin, QueryError } from "../../../runtime/errors.js";
import { type Steps, withoutPause } from "../../../runtime/scheduling/steps.js";
import { type Token, tokenizeInSteps } from "./lexer.js";
import { MAX_NESTING, MAX_TEXT_LENGTH, MAX_TOKENS, tooDeep, tooLarge } from "./limits.js";
import { unquoteName, unquoteString } from "./quoting.js";

const MAX_QUOTED_LENGTH = 40;

export function* tokensWithinLimits(text: string): Steps<readonly Token[]> {
  if (text.length > MAX_TEXT_LENGTH) throw tooLarge(MAX_TEXT_LENGTH, "characters");
  const tokens = yield* tokenizeInSteps(text, MAX_TOKENS);
  if (tokens.length > MAX_TOKENS) throw tooLarge(MAX_TOKENS, "tokens");
  return tokens;
}

/** A cursor over tokens. It only moves forward: a choice is settled by looking ahead, so parsing is linear. */
export class TokenStream {
  private readonly tokens: readonly Token[];
  /** For each opening parenthesis, the index of the one that closes it. */
  private readonly closers: ReadonlyMap<number, number>;
  private index = 0;
  private current: Token;
  private depth = 0;

  constructor(
    readonly text: string,
    doubleQuotesMakeNames = false,
    tokens = withoutPause(tokensWithinLimits(text)),
  ) {
    this.tokens = doubleQuotesMakeNames ? tokens.map(asNameIfDoubleQuoted) : tokens;
    this.closers = matchParentheses(tokens);
    this.current = this.tokens[0];
  }

  peek(ahead = 0): Token {
    return ahead === 0 ? this.current : this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.current;
    if (token.kind !== "end") this.current = this.tokens[++this.index];
    return token;
  }

  /** How far ahead the token lies that follows the parenthesised group opening at `ahead`. */
  pastGroup(ahead = 0): number {
    // A parenthesis that is never closed reaches to the end.
    return (this.closers.get(this.index + ahead) ?? this.tokens.length - 1) + 1 - this.index;
  }

  /** Whether these words or symbols come next, in this order. */
  at(first: string, second?: string, third?: string): boolean {
    return (
      this.current.key === first &&
      (second === undefined || this.peek(1).key === second) &&
      (third === undefined || this.peek(2).key === third)
    );
  }

  atName(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === "word" || kind === "quoted";
  }

  accept(first: string, second?: string, third?: string): boolean {
    if (!this.at(first, second, third)) return false;
    this.next();
    if (second !== undefined) this.next();
    if (third !== undefined) this.next();
    return true;
  }

  /** Takes whichever of the keys comes next, if any does. */
  acceptAny<Key extends string>(...keys: Key[]): Key | undefined {
    return keys.includes(this.current.key as Key) ? (this.next().key as Key) : undefined;
  }

  expect(...keys: string[]): void {
    for (const key of keys) {
      if (!this.accept(key)) throw this.missing([key]);
    }
  }

  expectAny<Key extends string>(...keys: Key[]): Key {
    const found = this.acceptAny(...keys);
    if (found !== undefined) return found;
    throw this.missing(keys);
  }

  private missing(keys: readonly string[]): QueryError {
    return this.unexpected(keys.map((key) => (/^\w/.test(key) ? key : `'${key}'`)).join(" or "));
  }

  expectEnd(): void {
    if (this.peek().kind !== "end") throw this.unexpected("nothing more");
  }

  /** An identifier. No keyword is reserved. */
  name(): string {
    if (!this.atName()) throw this.unexpected("a name");
    const token = this.next();
    if (token.kind === "quoted") return unquoteName(token.text);
    if (/^\w+$/.test(token.text)) return token.text;
    throw this.error("INVALID_IDENTIFIER", `The name ${token.text} needs backquotes around it.`, token.start);
  }

  /** One string, or several that are adjacent. */
  string(): string {
    if (this.peek().kind !== "string") throw this.unexpected("a string");
    let value = "";
    while (this.peek().kind === "string") value += this.valueOfString(this.next().text);
    return value;
  }

  protected valueOfString(written: string): string {
    return unquoteString(written);
  }

  /** Digits alone. */
  integer(): number {
    if (!/^\d+$/.test(this.peek().text)) throw this.unexpected("a whole number");
    return Number(this.next().text);
  }

  /** One item or more, between commas. */
  list<Item>(parseItem: () => Item): Item[] {
    const items = [parseItem()];
    while (this.accept(",")) items.push(parseItem());
    return items;
  }

  parenthesized<Result>(parse: () => Result): Result {
    this.expect("(");
    const result = parse();
    this.expect(")");
    return result;
  }

  parenthesizedList<Item>(parseItem: () => Item): Item[] {
    return this.parenthesized(() => this.list(parseItem));
  }

  /** Every rule that can reach itself goes through here. */
  nested<Result>(parse: () => Result): Result {
    if (++this.depth > MAX_NESTING) throw tooDeep(MAX_NESTING, this.originOf(this.peek()));
    const result = parse();
    this.depth--;
    return result;
  }

  /** Where the next token starts. */
  get position(): number {
    return this.current.start;
  }

  /** From `start` to the end of the last token taken. */
  originFrom(start: number): Origin {
    return { text: this.text, start, end: Math.max(start, this.tokens[this.index - 1]?.end ?? 0) };
  }

  textFrom(start: number): string {
    return this.text.slice(start, this.originFrom(start).end);
  }

  originOf({ start, end }: Token): Origin {
    return { text: this.text, start, end };
  }

  error(errorClass: string, reason: string, start: number): QueryError {
    return new QueryError(errorClass, reason, { origin: this.originFrom(start) });
  }

  unexpected(expected: string): QueryError {
    const token = this.peek();
    const origin = this.originOf(token);
    if (token.kind === "unclosed") {
      return token.text.startsWith("/*")
        ? new QueryError("UNCLOSED_BRACKETED_COMMENT", "This comment has no closing */.", { origin })
        : new QueryError("PARSE_SYNTAX_ERROR", "This quotation is never closed.", { origin });
    }
    const found =
      token.kind === "end" ? "the text ends" : `found '${token.text.slice(0, MAX_QUOTED_LENGTH)}'`;
    return new QueryError("PARSE_SYNTAX_ERROR", `Expected ${expected}, but ${found}.`, { origin });
  }
}

function asNameIfDoubleQuoted(token: Token): Token {
  return token.kind === "string" && token.text.startsWith('"') ? { ...token, kind: "quoted" } : token;
}

function matchParentheses(tokens: readonly Token[]): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const { key } = tokens[index];
    if (key === "(") open.push(index);
    else if (key === ")" && open.length > 0) closers.set(open.pop() as number, index);
  }
  return closers;
}
