/** What a pattern's tree says about the texts that it can match. */
import { hasLoneSurrogate } from "../../runtime/scalars/strings/code-points.js";
import { flattened, type RegexNode } from "../../runtime/scalars/strings/regex/syntax.js";
import { ByteSet } from "../../runtime/scalars/strings/views/byte-set.js";
import type { CharacterClass } from "../../runtime/scalars/strings/views/character-class.js";
import { encodeUtf8 } from "../../runtime/utf8.js";

/** A bit for each byte that can stand first. */
export type ByteMask = bigint;

const ASCII_BYTES: ByteMask = (1n << 0x80n) - 1n;
/** Those that begin a longer character. */
const LEAD_BYTES: ByteMask = ((1n << 0x40n) - 1n) << 0xc0n;
export const ANY_FIRST_BYTE: ByteMask = ASCII_BYTES | LEAD_BYTES;

export function bytesOutside(mask: ByteMask): ByteSet {
  return new ByteSet((byte) => ((mask >> BigInt(byte)) & 1n) === 0n);
}

export function firstBytesOfClass({ bytes, beyondAscii }: CharacterClass): ByteMask {
  let mask = beyondAscii === "none" ? 0n : LEAD_BYTES;
  for (let byte = 0; byte < 0x80; byte++) {
    if (bytes.members[byte] !== 0) mask |= 1n << BigInt(byte);
  }
  return mask;
}

/** The one character that a node matches. Half of a surrogate pair has no bytes. */
export function characterOf(node: RegexNode): string | undefined {
  const literal = node.kind === "set" ? node.literal : undefined;
  return literal === undefined || hasLoneSurrogate(literal) ? undefined : literal;
}

/** What can stand first where `node` matches, and then something that begins with one of `after`. */
export function firstBytes(node: RegexNode, after: ByteMask, ofSet: (source: string) => ByteMask): ByteMask {
  switch (node.kind) {
    case "set": {
      const character = characterOf(node);
      return character === undefined ? ofSet(node.source) : 1n << BigInt(encodeUtf8(character)[0]);
    }
    case "sequence":
      return node.items.reduceRight((rest: ByteMask, item) => firstBytes(item, rest, ofSet), after);
    case "alternation":
      return node.items.reduce((mask: ByteMask, item) => mask | firstBytes(item, after, ofSet), 0n);
    case "group":
    case "atomic":
      return firstBytes(node.body, after, ofSet);
    case "repetition":
      return firstBytes(node.body, after, ofSet) | (node.min === 0 ? after : 0n);
    case "assertion":
    case "look":
    case "previousMatchEnd":
      return after;
    case "backreference":
      return ANY_FIRST_BYTE;
  }
}

export function isTextStart(node: RegexNode | undefined): boolean {
  return node?.kind === "assertion" && node.source === "^";
}

/** The longest text that every match plainly holds, if a match could lie anywhere. It may be empty. */
export function requiredText(root: RegexNode): string {
  const items = flattened(root);
  if (isTextStart(items.at(0))) return "";
  let longest = "";
  let current = "";
  for (const item of items) {
    const character = characterOf(item);
    current = character === undefined ? "" : current + character;
    if (current.length > longest.length) longest = current;
  }
  return longest;
}

export function descendantsOf(node: RegexNode): RegexNode[] {
  if ("items" in node) return [node, ...node.items.flatMap(descendantsOf)];
  return "body" in node ? [node, ...descendantsOf(node.body)] : [node];
}
