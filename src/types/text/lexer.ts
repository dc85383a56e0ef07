/** Cuts SQL text into tokens. It never fails: the parser reports what does not belong. */

import { type Steps, withoutPause } from "../../../runtime/scheduling/steps.js";

type TokenKind =
  | "word"
  /** In backquotes. */
  | "quoted"
  | "string"
  | "number"
  | "symbol"
  /** A quotation or a comment that runs to the end of the text. */
  | "unclosed"
  | "end";

export interface Token {
  readonly kind: TokenKind;
  /** As written. */
  readonly text: string;
  /** What the grammar compares: a word in upper case, or a symbol. Empty for any other token. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const LINE_END = /\r|(?<!\\)\n/g;
const SPACE = /\s+/y;
const NOT_ASCII = /[^\0-\x7f]/;
/** `>>` is left as two tokens, since it may close two types. */
const SYMBOL = /<=>|<=|>=|<>|!=|!<|!>|==|=>|->|<<|::|\|\||\|>|[^]/uy;

interface Alphabet {
  /** Digits that run on into letters, as in `1a`, are a word. */
  readonly number: RegExp;
  /** Searching for the end, unlike matching the word, needs no stack however long the word is. */
  readonly wordEnd: RegExp;
}

const UNICODE: Alphabet = {
  number: /(?:\d+[lsy]|(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|[df])?)(?![\p{L}\d_])/iuy,
  wordEnd: /(?![\p{L}\d_])/gu,
};

/** The class of all letters takes milliseconds to compile, which a text without them is spared. */
const ASCII: Alphabet = {
  number: /(?:\d+[lsy]|(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|[df])?)(?!\w)/iy,
  wordEnd: /(?!\w)/g,
};

const TOKENS_PER_STEP = 10_000;

/** The tokens in order, ending with one of kind "end". */
export function tokenize(text: string): Token[] {
  return withoutPause(tokenizeInSteps(text, Infinity));
}

/** It stops early after `limit` tokens. */
export function* tokenizeInSteps(text: string, limit: number): Steps<Token[]> {
  const scanner = new Scanner(text);
  const { tokens } = scanner;
  while (scanner.position < text.length && tokens.length < limit) {
    scanner.scanUpTo(Math.min(limit, tokens.length + TOKENS_PER_STEP));
    yield;
  }
  scanner.emit("end", text.length);
  return tokens;
}

class Scanner {
  readonly tokens: Token[] = [];
  position = 0;
  private isInHint = false;
  private readonly patterns: typeof ASCII;

  constructor(private readonly text: string) {
    this.patterns = NOT_ASCII.test(text) ? UNICODE : ASCII;
  }

  scanUpTo(count: number): void {
    while (this.position < this.text.length && this.tokens.length < count) this.scanOnce();
  }

  emit(kind: TokenKind, end: number): void {
    const start = this.position;
    const written = this.text.slice(start, end);
    this.tokens.push({ kind, text: written, key: keyOf(kind, written), start, end });
    this.position = end;
  }

  private emitEnclosed(kind: TokenKind, end: number): void {
    if (end < 0) this.emit("unclosed", this.text.length);
    else this.emit(kind, end);
  }

  /** Whether the pattern takes at least one character. */
  private matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    return pattern.test(this.text) && pattern.lastIndex > this.position;
  }

  private scanOnce(): void {
    const { text, position } = this;
    const { number, wordEnd } = this.patterns;
    const first = text[position];
    const second = text.charAt(position + 1);
    if (first === " " && second !== " ") {
      this.position++;
    } else if (first === "," || first === "(" || first === ")" || first === "?") {
      this.emit("symbol", position + 1);
    } else if (first === "-" && second === "-") {
      this.position = endOfLineComment(text, position);
    } else if (first === "/" && second === "*" && text[position + 2] === "+") {
      this.isInHint = true;
      this.emit("symbol", position + 3);
    } else if (first === "*" && second === "/" && this.isInHint) {
      this.isInHint = false;
      this.emit("symbol", position + 2);
    } else if (first === "/" && second === "*") {
      const end = endOfBracketedComment(text, position);
      if (end < 0) this.emit("unclosed", text.length);
      else this.position = end;
    } else if (isStringQuote(first) || first === "`") {
      this.emitEnclosed(first === "`" ? "quoted" : "string", endOfQuotation(text, position));
    } else if ((first === "r" || first === "R") && isStringQuote(second)) {
      const closing = text.indexOf(second, position + 2);
      this.emitEnclosed("string", closing < 0 ? closing : closing + 1);
    } else if (first >= "." && first <= "9" && this.matches(number)) {
      this.emit("number", number.lastIndex);
    } else if (first >= "0" && this.matches(wordEnd)) {
      this.emit("word", wordEnd.lastIndex);
    } else if (this.matches(SPACE)) {
      this.position = SPACE.lastIndex;
    } else {
      this.matches(SYMBOL);
      this.emit("symbol", SYMBOL.lastIndex);
    }
  }
}

function isStringQuote(character: string): boolean {
  return character === "'" || character === '"';
}

/** A backslash at the end of the line carries the comment on to the next. */
function endOfLineComment(text: string, start: number): number {
  LINE_END.lastIndex = start;
  return LINE_END.exec(text)?.index ?? text.length;
}

/** Comments nest, but a hint inside one opens nothing. Negative if the comment is never closed. */
function endOfBracketedComment(text: string, start: number): number {
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    if (text.startsWith("/*", index) && text[index + 2] !== "+") {
      depth++;
      index++;
    } else if (text.startsWith("*/", index)) {
      index++;
      if (--depth === 0) return index + 1;
    }
  }
  return -1;
}

/** A doubled quote stands for itself. Negative if the quotation is never closed. */
function endOfQuotation(text: string, start: number): number {
  const quote = text[start];
  for (let index = start + 1; index < text.length; index++) {
    if (text[index] === "\\" && quote !== "`") {
      index++;
    } else if (text[index] === quote) {
      if (text[index + 1] !== quote) return index + 1;
      index++;
    }
  }
  return -1;
}

function keyOf(kind: TokenKind, written: string): string {
  if (kind === "word") return written.toUpperCase();
  return kind === "symbol" ? written : "";
}
