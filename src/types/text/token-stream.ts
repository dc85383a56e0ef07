import { type Origin, QueryError } from "../../../runtime/errors.js";
import { type Token, tokenize } from "./lexer.js";
import { MAX_NESTING, MAX_TEXT_LENGTH, MAX_TOKENS, tooDeep, tooLarge } from "./limits.js";
import { unquoteName, unquoteString } from "./quoting.js";

const MAX_QUOTED_LENGTH = 40;

/** A cursor over tokens. It only moves forward: a choice is settled by looking ahead, so parsing is linear. */
export class TokenStream {
  private readonly tokens: readonly Token[];
  /** For each opening parenthesis, the index of the one that closes it. */
  private readonly closers: Int32Array;
  private index = 0;
  private depth = 0;

  constructor(
    readonly text: string,
    doubleQuotesMakeNames = false,
  ) {
    if (text.length > MAX_TEXT_LENGTH) throw tooLarge(MAX_TEXT_LENGTH, "characters");
    const tokens = tokenize(text, MAX_TOKENS);
    if (tokens.length > MAX_TOKENS) throw tooLarge(MAX_TOKENS, "tokens");
    this.tokens = doubleQuotesMakeNames ? tokens.map(asNameIfDoubleQuoted) : tokens;
    this.closers = matchParentheses(tokens);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.index++;
    return token;
  }

  /** How far ahead the token lies that follows the parenthesised group opening at `ahead`. */
  pastGroup(ahead = 0): number {
    return this.closers[this.index + ahead] + 1 - this.index;
  }

  /** Whether these words or symbols come next, in this order. */
  at(...keys: string[]): boolean {
    return keys.every((key, ahead) => this.peek(ahead).key === key);
  }

  atName(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === "word" || kind === "quoted";
  }

  accept(...keys: string[]): boolean {
    if (!this.at(...keys)) return false;
    this.index += keys.length;
    return true;
  }

  /** Takes whichever of the keys comes next, if any does. */
  acceptAny<Key extends string>(...keys: Key[]): Key | undefined {
    return keys.find((key) => this.accept(key));
  }

  expect(...keys: string[]): void {
    for (const key of keys) this.expectAny(key);
  }

  expectAny<Key extends string>(...keys: Key[]): Key {
    const found = this.acceptAny(...keys);
    if (found !== undefined) return found;
    throw this.unexpected(keys.map((key) => (/^\w/.test(key) ? key : `'${key}'`)).join(" or "));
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
    while (this.peek().kind === "string") value += unquoteString(this.next().text);
    return value;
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
    return this.peek().start;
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

/** A parenthesis that is never closed reaches to the end. */
function matchParentheses(tokens: readonly Token[]): Int32Array {
  const closers = new Int32Array(tokens.length).fill(tokens.length - 1);
  const open: number[] = [];
  tokens.forEach(({ key }, index) => {
    if (key === "(") open.push(index);
    const opener = key === ")" ? open.pop() : undefined;
    if (opener !== undefined) closers[opener] = index;
  });
  return closers;
}
