/** A pattern as a graph of steps, for the backtracker. */
import { remembered } from "../../../memo.js";
import { nextIndex } from "../code-points.js";
import { type CaseFolding, type RegexNode, type RegexSyntax, type Repetition, widthOf } from "./syntax.js";

class CharacterSet {
  private readonly regex: RegExp;
  /** What is known of each ASCII character: 1 for a member, -1 for none. */
  private readonly ascii = new Int8Array(128);

  constructor(source: string) {
    this.regex = new RegExp(source, "vy");
  }

  /** The index after the character at `index` if that is a member, or -1. */
  after(text: string, index: number): number {
    if (index >= text.length) return -1;
    const unit = text.charCodeAt(index);
    if (unit >= 128) return matchesAt(this.regex, text, index) ? nextIndex(text, index) : -1;
    this.ascii[unit] ||= matchesAt(this.regex, text, index) ? 1 : -1;
    return this.ascii[unit] > 0 ? index + 1 : -1;
  }
}

export function matchesAt(sticky: RegExp, text: string, index: number): boolean {
  sticky.lastIndex = index;
  return sticky.test(text);
}

/** Decides whether to go round again. It uses two registers: the rounds begun, and where the last one began. */
export interface LoopStep extends Omit<Repetition, "kind" | "body"> {
  readonly kind: "loop";
  readonly register: number;
  round: Step;
  readonly next: Step;
}

/** A greedy repetition of one set, which needs a single choice point however long it is. */
export interface RunStep {
  readonly kind: "run";
  readonly set: CharacterSet;
  readonly min: number;
  readonly max: number;
  readonly next: Step;
}

export type Step =
  | { readonly kind: "accept" }
  | LoopStep
  | RunStep
  | ({ readonly next: Step } & (
      | { readonly kind: "set"; readonly set: CharacterSet }
      | { readonly kind: "assertion"; readonly regex: RegExp }
      | { readonly kind: "previousMatchEnd" }
      | { readonly kind: "fork"; readonly otherwise: Step }
      | { readonly kind: "openGroup" | "closeGroup" | "startLoop" | "startRound"; readonly register: number }
      | { readonly kind: "backreference"; readonly register: number; readonly folding: CaseFolding }
      | { readonly kind: "atomic"; readonly body: Step }
      /** `reach` is how far back a lookbehind may start, in code points. */
      | {
          readonly kind: "look";
          readonly body: Step;
          readonly negated: boolean;
          readonly reach: number | undefined;
        }
    ));

export interface Program {
  readonly start: Step;
  readonly registerCount: number;
}

/** A group has three registers: where its text starts and ends, and where it was last opened. */
export function groupRegister(index: number): number {
  return 3 * index;
}

const ACCEPT: Step = { kind: "accept" };

export function compileProgram({ root, groupCount }: RegexSyntax): Program {
  let registerCount = groupRegister(groupCount + 1);
  const sets = new Map<string, CharacterSet>();

  function setOf(source: string): CharacterSet {
    return remembered(sets, source, () => new CharacterSet(source));
  }

  function compileRepetition({ body, min, max, lazy }: Repetition, next: Step): Step {
    if (body.kind === "set" && !lazy) return { kind: "run", set: setOf(body.source), min, max, next };
    const register = registerCount;
    registerCount += 2;
    const loop: LoopStep = { kind: "loop", register, min, max, lazy, round: ACCEPT, next };
    loop.round = { kind: "startRound", register, next: compile(body, loop) };
    return { kind: "startLoop", register, next: loop };
  }

  function compile(node: RegexNode, next: Step): Step {
    switch (node.kind) {
      case "set":
        return { kind: "set", set: setOf(node.source), next };
      case "assertion":
        return { kind: "assertion", regex: new RegExp(node.source, "vy"), next };
      case "previousMatchEnd":
        return { kind: "previousMatchEnd", next };
      case "sequence":
        return node.items.reduceRight((rest: Step, item) => compile(item, rest), next);
      case "alternation":
        return node.items
          .map((item) => compile(item, next))
          .reduceRight((otherwise, first) => ({ kind: "fork", next: first, otherwise }));
      case "group": {
        const register = groupRegister(node.index);
        return {
          kind: "openGroup",
          register,
          next: compile(node.body, { kind: "closeGroup", register, next }),
        };
      }
      case "backreference": {
        // Java accepts a reference to a group that does not exist, and never matches it.
        if (node.index > groupCount) return { kind: "assertion", regex: /(?!)/y, next };
        return { kind: "backreference", register: groupRegister(node.index), folding: node.folding, next };
      }
      case "atomic":
        return { kind: "atomic", body: compile(node.body, ACCEPT), next };
      case "look": {
        const reach = node.behind ? widthOf(node.body)[1] : undefined;
        return { kind: "look", body: compile(node.body, ACCEPT), negated: node.negated, reach, next };
      }
      case "repetition":
        return compileRepetition(node, next);
    }
  }

  const start = compile(root, ACCEPT);
  return { start, registerCount };
}
