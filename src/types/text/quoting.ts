/** Between names and strings as SQL writes them and what they stand for. */

const ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|([^]))|''|""/g;

const ESCAPED_CHARACTERS: Readonly<Record<string, string>> = {
  "0": "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  // These keep their backslash, for LIKE.
  "%": "\\%",
  _: "\\_",
};

const MAX_CODE_POINT = 0x10ffff;

/** The value of a string token. */
export function unquoteString(written: string): string {
  const quote = written[0];
  if (quote === "r" || quote === "R") return written.slice(2, -1);
  const text = written.slice(1, -1);
  if (!text.includes("\\") && !text.includes(quote)) return text;
  return text.replace(ESCAPE, (match, unit?: string, point?: string, octal?: string, character?: string) => {
    if (character !== undefined) return ESCAPED_CHARACTERS[character] ?? character;
    if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8));
    const hex = unit ?? point;
    if (hex === undefined) return match[0] === quote ? quote : match;
    const codePoint = parseInt(hex, 16);
    return codePoint > MAX_CODE_POINT ? "\ufffd" : String.fromCodePoint(codePoint);
  });
}

export function unquoteName(written: string): string {
  const quote = written[0];
  return written.slice(1, -1).replaceAll(quote + quote, quote);
}

/** A qualified name, with backquotes around the parts that need them. */
export function nameSql(parts: readonly string[]): string {
  return parts
    .map((part) => (/^[a-z_]\w*$/i.test(part) ? part : `\`${part.replaceAll("`", "``")}\``))
    .join(".");
}
