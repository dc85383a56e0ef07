/** The grammar of `java.util.regex.Pattern`. */
import { unsupported } from "../../../errors.js";
import { INT_MAX } from "../../../values.js";
import {
  ANY_CHARACTER,
  dotClass,
  lastLineEnd,
  lineEnd,
  lineStart,
  rangeClass,
  wordBoundary,
} from "./classes.js";
import { parseBracketed, parseEscapedItem, type SetItem } from "./parse-sets.js";
import { Scanner } from "./scanner.js";
import type { RegexNode, RegexSyntax } from "./syntax.js";

const LINE_BREAK = String.raw`\r\n|\v`;
const NOTHING: RegexNode = { kind: "sequence", items: [] };

export function parseRegex(pattern: string): RegexSyntax {
  const parser = new Parser(pattern);
  const root = parser.alternation();
  if (parser.peek() !== "") throw parser.invalid("a closing parenthesis has no opening one");
  return { root, groupCount: parser.groupCount, groupNames: parser.groupNames };
}

function assertion(source: string): RegexNode {
  return { kind: "assertion", source };
}

class Parser extends Scanner {
  groupCount = 0;
  readonly groupNames = new Map<string, number>();

  alternation(): RegexNode {
    const items = [this.sequence()];
    while (this.accept("|")) items.push(this.sequence());
    return items.length === 1 ? items[0] : { kind: "alternation", items };
  }

  private sequence(): RegexNode {
    const items: RegexNode[] = [];
    while (!["", "|", ")"].includes(this.peek())) {
      const flags = this.take(/\(\?([idmsuxUc]*)(?:-([idmsuxUc]*))?\)/y);
      if (flags === undefined) items.push(this.quantified(this.atom()));
      else this.changeFlags(flags[1], flags[2]);
    }
    return items.length === 1 ? items[0] : { kind: "sequence", items };
  }

  private changeFlags(added: string, removed = ""): void {
    if (added.includes("c")) throw unsupported("The flag `c` in a regular expression");
    this.flags = [...new Set(this.flags + added)].filter((flag) => !removed.includes(flag)).join("");
  }

  private quantified(body: RegexNode): RegexNode {
    const bounds = this.bounds();
    if (bounds === undefined) return body;
    const [min, max] = bounds;
    const lazy = this.accept("?");
    const repetition: RegexNode = { kind: "repetition", body, min, max, lazy };
    return !lazy && this.accept("+") ? { kind: "atomic", body: repetition } : repetition;
  }

  private bounds(): [min: number, max: number] | undefined {
    if (this.accept("*")) return [0, Infinity];
    if (this.accept("+")) return [1, Infinity];
    if (this.accept("?")) return [0, 1];
    if (!this.accept("{")) return undefined;
    const [text, least, most = least] = this.require(/(\d+)(?:,(\d*))?\}/y, "a count after {");
    const min = Number(least);
    const max = most === "" ? Infinity : Number(most);
    if (max < min || Math.max(min, Number(most)) > INT_MAX) throw this.invalid(`{${text} is not a range`);
    return [min, max];
  }

  private atom(): RegexNode {
    // Java lets a count stand after nothing.
    if (this.peek() === "{") return NOTHING;
    const character = this.next();
    switch (character) {
      case "(":
        return this.nested(() => this.parenthesized());
      case "[":
        return this.set(parseBracketed(this));
      case ".":
        return this.set(this.has("s") ? ANY_CHARACTER : dotClass(this.has("d")));
      case "^":
        return assertion(this.has("m") ? lineStart(this.has("d")) : "^");
      case "$":
        return assertion((this.has("m") ? lineEnd : lastLineEnd)(this.has("d")));
      case "\\":
        return this.escape();
      case "*":
      case "+":
      case "?":
        throw this.invalid(`${character} has nothing to repeat`);
      default:
        return this.set(character.codePointAt(0) as number);
    }
  }

  private set(item: SetItem): RegexNode {
    if (typeof item === "string") return { kind: "set", source: item };
    const source = rangeClass(item, item, this.folding);
    const hasOneCase = source === rangeClass(item, item, "none");
    return hasOneCase
      ? { kind: "set", source, literal: String.fromCodePoint(item) }
      : { kind: "set", source };
  }

  private parenthesized(): RegexNode {
    const outerFlags = this.flags;
    const node = this.accept("?") ? this.specialGroup() : this.capturingGroup();
    if (!this.accept(")")) throw this.invalid("a group is not closed");
    this.flags = outerFlags;
    return node;
  }

  private capturingGroup(): RegexNode {
    return { kind: "group", index: ++this.groupCount, body: this.alternation() };
  }

  private specialGroup(): RegexNode {
    const look = this.take(/<?[=!]/y)?.[0];
    if (look !== undefined) {
      return {
        kind: "look",
        behind: look.startsWith("<"),
        negated: look.endsWith("!"),
        body: this.alternation(),
      };
    }
    if (this.accept(">")) return { kind: "atomic", body: this.alternation() };
    if (this.peek() === "<") {
      const name = this.groupName();
      if (this.groupNames.has(name)) throw this.invalid(`two groups are named ${name}`);
      this.groupNames.set(name, this.groupCount + 1);
      return this.capturingGroup();
    }
    const [, added, removed] = this.require(/([idmsuxUc]*)(?:-([idmsuxUc]*))?:/y, "the kind of a group");
    this.changeFlags(added, removed);
    return this.alternation();
  }

  private groupName(): string {
    return this.require(/<([a-z][a-z\d]*)>/iy, "a group's name")[1];
  }

  private escape(): RegexNode {
    const letter = this.take(/[1-9AbBGkRzZ]/y)?.[0];
    switch (letter) {
      case undefined:
        return this.set(parseEscapedItem(this));
      case "A":
        return assertion("^");
      case "z":
        return assertion("$");
      case "Z":
        return assertion(lastLineEnd(this.has("d")));
      case "b":
      case "B":
        if (this.take(/\{g\}/y) !== undefined) throw unsupported("\\b{g} in a regular expression");
        return assertion(wordBoundary(letter === "B", this.has("U")));
      case "G":
        return { kind: "previousMatchEnd" };
      case "R":
        return parseRegex(LINE_BREAK).root;
      default:
        return {
          kind: "backreference",
          index: letter === "k" ? this.namedGroup() : this.numberedGroup(Number(letter)),
          folding: this.folding,
        };
    }
  }

  private namedGroup(): number {
    const name = this.groupName();
    const index = this.groupNames.get(name);
    if (index === undefined) throw this.invalid(`no earlier group is named ${name}`);
    return index;
  }

  /** Takes further digits for as long as they name a group that has begun. */
  private numberedGroup(firstDigit: number): number {
    let index = firstDigit;
    while (/\d/.test(this.peek()) && index * 10 + Number(this.peek()) <= this.groupCount) {
      index = index * 10 + Number(this.next());
    }
    return index;
  }
}
