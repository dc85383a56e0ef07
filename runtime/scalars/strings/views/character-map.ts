import { codePointAt, nextCharacter } from "./characters.js";
import { StringView } from "./string-view.js";

const ASCII_END = 0x80;
const MOST_REMEMBERED = 2 ** 14;

/** Replaces each character of UTF-8 by what a function on strings makes of it, which is asked once for each. */
export class CharacterMap {
  /** For a byte that is known to become one other: that one; or else -1. */
  private readonly singleBytes = new Int8Array(256).fill(-1);
  /** `null` for a character that stays. */
  private readonly replacements = new Map<number, StringView | null>();

  constructor(private readonly mapCharacter: (character: string) => string) {}

  append(result: StringView, text: StringView): StringView {
    const { singleBytes } = this;
    const { bytes, end } = text;
    for (let position = text.start; ;) {
      const target = result.reserve(end - position).bytes;
      let written = result.end;
      while (position < end && singleBytes[bytes[position]] >= 0) {
        target[written++] = singleBytes[bytes[position++]];
      }
      result.end = written;
      if (position === end) return result;
      const next = nextCharacter(text, position);
      const replacement = this.replacementOf(codePointAt(text, position));
      if (replacement === null) result.appendSpan(text, position, next);
      else result.append(replacement);
      position = next;
    }
  }

  /** `null` if the character stays. */
  replacementOf(codePoint: number): StringView | null {
    const known = this.replacements.get(codePoint);
    if (known !== undefined) return known;
    const character = String.fromCodePoint(codePoint);
    const mapped = this.mapCharacter(character);
    if (codePoint < ASCII_END && mapped.length === 1 && mapped.charCodeAt(0) < ASCII_END) {
      this.singleBytes[codePoint] = mapped.charCodeAt(0);
    }
    const replacement = mapped === character ? null : StringView.of(mapped);
    if (this.replacements.size === MOST_REMEMBERED) this.replacements.clear();
    this.replacements.set(codePoint, replacement);
    return replacement;
  }
}
