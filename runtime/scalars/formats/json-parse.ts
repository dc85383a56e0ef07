/** JSON text to a tree that loses nothing: numbers keep their digits, and objects their order. */

export class JsonNumber {
  /** As written; or `NaN`, `Infinity` or `-Infinity`, which Spark reads although JSON has none. */
  constructor(readonly text: string) {}

  get isInteger(): boolean {
    return /^-?\d+$/.test(this.text);
  }
}

export type JsonValue = null | boolean | string | JsonNumber | readonly JsonValue[] | JsonObject;

/** Of a key that is repeated, the last value stays. */
type JsonObject = ReadonlyMap<string, JsonValue>;

export const MAX_JSON_DEPTH = 200;

/** Gives undefined unless the whole text is one JSON value. */
export function parseJson(text: string): JsonValue | undefined {
  const parser = new JsonParser(text);
  const value = parser.value(0);
  return parser.peek() === undefined ? value : undefined;
}

/** Without spaces. */
export function formatJson(value: JsonValue): string {
  if (value instanceof JsonNumber) return value.text;
  if (isJsonArray(value)) return `[${value.map(formatJson).join(",")}]`;
  if (!isJsonObject(value)) return JSON.stringify(value);
  return `{${Array.from(value, ([key, member]) => `${JSON.stringify(key)}:${formatJson(member)}`).join(",")}}`;
}

export function isJsonArray(value: JsonValue): value is readonly JsonValue[] {
  return Array.isArray(value);
}

export function isJsonObject(value: JsonValue): value is JsonObject {
  return value instanceof Map;
}

const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|NaN|-?Infinity/y;
const WORDS: ReadonlyMap<string, JsonValue> = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SPACE = 0x20;

class JsonParser {
  private position = 0;

  constructor(private readonly text: string) {}

  /** The next character that is not white space. */
  peek(): string | undefined {
    for (; this.position < this.text.length; this.position++) {
      const character = this.text[this.position];
      if (character !== " " && character !== "\n" && character !== "\r" && character !== "\t") {
        return character;
      }
    }
    return undefined;
  }

  value(depth: number): JsonValue | undefined {
    if (depth > MAX_JSON_DEPTH) return undefined;
    if (this.accept("{")) return this.object(depth);
    if (this.accept("[")) return this.array(depth);
    if (this.peek() === '"') return this.string();
    SCALAR.lastIndex = this.position;
    const token = SCALAR.exec(this.text)?.[0];
    if (token === undefined) return undefined;
    this.position += token.length;
    return WORDS.has(token) ? WORDS.get(token) : new JsonNumber(token);
  }

  private accept(character: string): boolean {
    const isNext = this.peek() === character;
    if (isNext) this.position++;
    return isNext;
  }

  private object(depth: number): JsonObject | undefined {
    const members = new Map<string, JsonValue>();
    if (this.accept("}")) return members;
    do {
      const key = this.peek() === '"' ? this.string() : undefined;
      const value = this.accept(":") ? this.value(depth + 1) : undefined;
      if (key === undefined || value === undefined) return undefined;
      members.set(key, value);
    } while (this.accept(","));
    return this.accept("}") ? members : undefined;
  }

  private array(depth: number): JsonValue[] | undefined {
    const elements: JsonValue[] = [];
    if (this.accept("]")) return elements;
    do {
      const element = this.value(depth + 1);
      if (element === undefined) return undefined;
      elements.push(element);
    } while (this.accept(","));
    return this.accept("]") ? elements : undefined;
  }

  private string(): string | undefined {
    const { text, position: start } = this;
    let hasEscape = false;
    for (let end = start + 1; end < text.length && text.charCodeAt(end) >= SPACE; end++) {
      if (text.charCodeAt(end) === BACKSLASH) {
        hasEscape = true;
        end++;
      } else if (text.charCodeAt(end) === QUOTE) {
        this.position = end + 1;
        return hasEscape ? unescaped(text.slice(start, end + 1)) : text.slice(start + 1, end);
      }
    }
    return undefined;
  }
}

function unescaped(literal: string): string | undefined {
  try {
    return JSON.parse(literal) as string;
  } catch {
    return undefined;
  }
}
