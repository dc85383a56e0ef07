/**
 * Generates a backtracking matcher over UTF-8 for a regular expression. The code for a node encloses the code for all
 * that follows it: a match returns `true` from the innermost place, and a failure falls out to the latest choice.
 */
import { internalError } from "../../runtime/errors.js";
import { remembered } from "../../runtime/memo.js";
import { groupRegister } from "../../runtime/scalars/strings/regex/program.js";
import {
  flattened,
  type RegexNode,
  type RegexSyntax,
  type Repetition,
  widthOf,
} from "../../runtime/scalars/strings/regex/syntax.js";
import { Assertion, CharacterClass } from "../../runtime/scalars/strings/views/character-class.js";
import { previousCharacter } from "../../runtime/scalars/strings/views/characters.js";
import { type Matcher, STEPS_LEFT } from "../../runtime/scalars/strings/views/regex.js";
import { encodeUtf8 } from "../../runtime/utf8.js";
import { CodeBuilder } from "../builder.js";
import { allOf, code, type Code, type CodePart, lines, not, term, TRUE } from "../code.js";
import { compile } from "../compile.js";
import {
  ANY_FIRST_BYTE,
  type ByteMask,
  bytesOutside,
  characterOf,
  descendantsOf,
  firstBytes,
  firstBytesOfClass,
  isTextStart,
} from "./analysis.js";

/** Each node but a plain character may nest the code once more. */
const MOST_NESTED_NODES = 200;
const MOST_NODES = 2000;

/** The rest of the pattern. */
interface Continuation {
  readonly firstBytes: ByteMask;
  emit(position: Code): void;
}

type Look = Extract<RegexNode, { kind: "look" }>;

export function canGenerateMatcher({ root }: RegexSyntax): boolean {
  const nodes = descendantsOf(root);
  return (
    nodes.length <= MOST_NODES &&
    nodes.filter((node) => characterOf(node) === undefined).length <= MOST_NESTED_NODES &&
    nodes.every(({ kind }) => kind !== "backreference" && kind !== "previousMatchEnd")
  );
}

export function generateMatcher(syntax: RegexSyntax): Matcher {
  return new MatcherGenerator(syntax).generate();
}

function giveUp(): never {
  throw new RangeError("The search is out of steps.");
}

function register(index: number): Code {
  return code`registers[${index}]`;
}

class MatcherGenerator {
  private readonly builder = new CodeBuilder();
  private readonly functions: Code[] = [];
  private readonly classes = new Map<string, CharacterClass>();
  private readonly masks = new Map<string, ByteMask>();
  private registerCount: number;

  constructor(private readonly syntax: RegexSyntax) {
    this.registerCount = groupRegister(syntax.groupCount + 1);
  }

  generate(): Matcher {
    const { builder } = this;
    const search = this.define("search", (from) => this.search(from));
    builder.emit(...this.functions, code`return ${search};`);
    const { source } = builder.finish(code`matcher`, code`registers`);
    const registers = new Int32Array(this.registerCount);
    const references = builder.references.map(({ value }) => value);
    return { registers, search: compile(source.text)(references, registers as never) as Matcher["search"] };
  }

  private search(from: Code): void {
    const { builder } = this;
    const { root, groupCount } = this.syntax;
    for (let group = 1; group <= groupCount; group++) {
      builder.emit(code`${register(groupRegister(group))} = -1;`);
    }
    const pattern = this.before(root, this.acceptInto(register(1)));
    const attempt = (start: Code): void => {
      builder.emit(code`${register(0)} = ${start};`);
      pattern.emit(start);
    };
    const first = flattened(root).at(0);
    if (isTextStart(first)) return attempt(from);

    const start = builder.variable("start");
    const nonStarts = builder.reference("nonStarts", bytesOutside(pattern.firstBytes));
    builder.block(code`for (let ${start} = ${from}; ${start} <= end; ${start}++)`, () => {
      builder.emit(code`${start} = ${nonStarts}.skip(text, ${start});`);
      attempt(start);
      if (first?.kind !== "repetition" || first.body.kind !== "set" || first.max < Infinity) return;
      // A later start in the same run would only try the same ends of it again.
      builder.emit(code`${start} = ${this.classReference(first.body.source)}.skipAll(text, ${start});`);
    });
  }

  private match(node: RegexNode, position: Code, next: Continuation): void {
    switch (node.kind) {
      case "set":
        return this.set(node, position, next);
      case "assertion":
        return this.builder.when(this.assertion(node.source, position), () => next.emit(position));
      case "sequence":
        return this.sequence(node.items, position, next);
      case "alternation":
        return this.alternation(node.items, position, next);
      case "group":
        return this.group(groupRegister(node.index), node.body, position, next);
      case "atomic":
        return this.atomic(node.body, position, next);
      case "look":
        return this.look(node, position, next);
      case "repetition":
        return this.repetition(node, position, next);
      case "backreference":
      case "previousMatchEnd":
        throw internalError(`No matcher is generated for a ${node.kind}.`);
    }
  }

  private set(node: Extract<RegexNode, { kind: "set" }>, position: Code, next: Continuation): void {
    const character = characterOf(node);
    if (character !== undefined) return this.literal(character, position, next);
    this.ifFound(code`${this.classReference(node.source)}.after(text, ${position})`, next.emit);
  }

  private literal(text: string, position: Code, next: Continuation): void {
    const bytes = Array.from(encodeUtf8(text));
    const after = term`${position} + ${bytes.length}`;
    const tests = bytes.map((byte, offset) => code`bytes[${position} + ${offset}] === ${byte}`);
    this.builder.when(allOf([code`${after} <= end`, ...tests]), () =>
      next.emit(this.builder.constant("position", after)),
    );
  }

  private assertion(source: string, position: Code): Code {
    if (source === "^") return code`${position} === text.start`;
    if (source === "$") return code`${position} === end`;
    return code`${this.builder.reference("assertion", new Assertion(source))}.holds(text, ${position})`;
  }

  private sequence(items: readonly RegexNode[], position: Code, next: Continuation): void {
    if (items.length === 0) return next.emit(position);
    const characters = items.map(characterOf);
    const literalCount = [...characters, undefined].indexOf(undefined);
    const rest = this.before({ kind: "sequence", items: items.slice(Math.max(literalCount, 1)) }, next);
    if (literalCount === 0) this.match(items[0], position, rest);
    else this.literal(characters.slice(0, literalCount).join(""), position, rest);
  }

  private alternation(items: readonly RegexNode[], position: Code, next: Continuation): void {
    const rest = this.shared(next.firstBytes, next.emit);
    for (const item of items) this.match(item, position, rest);
  }

  private group(first: number, body: RegexNode, position: Code, next: Continuation): void {
    const [start, end, opened] = [first, first + 1, first + 2].map(register);
    const close = (after: Code): void =>
      this.restoring([start, end], () => {
        this.builder.emit(code`${start} = ${opened};`, code`${end} = ${after};`);
        next.emit(after);
      });
    this.restoring([opened], () => {
      this.builder.emit(code`${opened} = ${position};`);
      this.match(body, position, { firstBytes: next.firstBytes, emit: close });
    });
  }

  private atomic(body: RegexNode, position: Code, next: Continuation): void {
    const end = this.newRegister();
    const matches = this.define("atomic", (start) => this.match(body, start, this.acceptInto(end)));
    this.restoring(capturesIn(body), () =>
      this.builder.when(code`${matches}(text, ${position})`, () =>
        next.emit(this.builder.constant("position", end)),
      ),
    );
  }

  private look({ body, behind, negated }: Look, position: Code, next: Continuation): void {
    const matches = this.define("look", (start) =>
      behind
        ? this.lookBehind(body, start)
        : this.match(
            body,
            start,
            this.acceptIf(() => TRUE),
          ),
    );
    const holds = code`${matches}(text, ${position})`;
    this.restoring(capturesIn(body), () =>
      this.builder.when(negated ? not(holds) : holds, () => next.emit(position)),
    );
  }

  private lookBehind(body: RegexNode, position: Code): void {
    const { builder } = this;
    const requiredEnd = this.newRegister();
    builder.emit(code`${requiredEnd} = ${position};`);
    const start = builder.mutable("start", position);
    const left = builder.mutable("left", code`${widthOf(body)[1]}`);
    const stepBack = code`${start} = ${builder.reference("previous", previousCharacter)}(text, ${start})`;
    builder.block(code`for (; ${start} >= text.start && ${left}-- >= 0; ${stepBack})`, () => {
      this.charge(1);
      const accept = this.acceptIf((after) => code`${after} === ${requiredEnd}`);
      this.match(body, start, accept);
    });
  }

  private repetition(node: Repetition, position: Code, next: Continuation): void {
    const { body, min, max, lazy } = node;
    if (body.kind === "set") return this.run(node, body.source, position, next);
    if (min > 0 || max !== 1) return this.loop(node, position, next);
    const nothing: RegexNode = { kind: "sequence", items: [] };
    this.alternation(lazy ? [nothing, body] : [body, nothing], position, next);
  }

  /** A repetition of one set. */
  private run({ min, max, lazy }: Repetition, source: string, position: Code, next: Continuation): void {
    const { builder } = this;
    const set = this.classReference(source);
    const goOn = (earliest: Code): void => {
      if (min === max) return next.emit(earliest);
      // If the rest cannot begin with a member, the run can end in one place only.
      const isDelimited = (this.maskOf(source) & next.firstBytes) === 0n;
      if (lazy && !isDelimited) return this.lengthen(set, earliest, max - min, next);
      const latest = builder.mutable(
        "position",
        max === Infinity
          ? code`${set}.skipAll(text, ${earliest})`
          : code`${set}.skipAtMost(text, ${earliest}, ${max - min})`,
      );
      this.charge(term`${latest} - ${position}`);
      if (isDelimited) return next.emit(latest);
      builder.block(code`for (; ${latest} >= ${earliest}; ${latest}--)`, () =>
        builder.when(code`${latest} === end || (bytes[${latest}] & 0xc0) !== 0x80`, () => next.emit(latest)),
      );
    };
    if (min === 0) return goOn(position);
    const least = min === 1 ? code`after(text, ${position})` : code`skipExactly(text, ${position}, ${min})`;
    if (min > 1) this.charge(code`Math.min(${min}, end - ${position})`);
    this.ifFound(code`${set}.${least}`, goOn);
  }

  private lengthen(set: Code, earliest: Code, most: number, next: Continuation): void {
    const { builder } = this;
    const position = builder.mutable("position", earliest);
    const hasMore = most === Infinity ? TRUE : code`${builder.mutable("left", code`${most}`)}-- >= 0`;
    const goesOn = allOf([code`${position} >= 0`, hasMore]);
    builder.block(code`for (; ${goesOn}; ${position} = ${set}.after(text, ${position}))`, () => {
      this.charge(1);
      next.emit(position);
    });
  }

  /** Each round is a call, so the stack holds the choices. */
  private loop({ body, min, max, lazy }: Repetition, position: Code, next: Continuation): void {
    const { builder } = this;
    const [rounds, roundStart] = [this.newRegister(), this.newRegister()];
    const decide = (at: Code, again: Continuation): void => {
      const wasEmpty = builder.constant("wasEmpty", code`${rounds} > 0 && ${roundStart} === ${at}`);
      const leave = (): void => builder.when(code`${wasEmpty} || ${rounds} >= ${min}`, () => next.emit(at));
      if (lazy) leave();
      builder.when(code`!${wasEmpty} && ${rounds} < ${max}`, () =>
        this.restoring([rounds, roundStart], () => {
          builder.emit(code`${rounds}++;`, code`${roundStart} = ${at};`);
          this.match(body, at, again);
        }),
      );
      if (!lazy) leave();
    };
    const loop = this.shared(this.before(body, next).firstBytes | next.firstBytes, decide);
    this.restoring([rounds], () => {
      builder.emit(code`${rounds} = 0;`);
      loop.emit(position);
    });
  }

  private before(node: RegexNode, next: Continuation): Continuation {
    return {
      firstBytes: firstBytes(node, next.firstBytes, (source) => this.maskOf(source)),
      emit: (position) => this.match(node, position, next),
    };
  }

  private acceptInto(end: Code): Continuation {
    return this.acceptIf((position) => {
      this.builder.emit(code`${end} = ${position};`);
      return TRUE;
    });
  }

  private acceptIf(condition: (position: Code) => Code): Continuation {
    const emit = (position: Code): void =>
      this.builder.when(condition(position), () => this.builder.emit(code`return true;`));
    return { firstBytes: ANY_FIRST_BYTE, emit };
  }

  /** A continuation in a function of its own, which several places can reach, itself included. */
  private shared(firstBytes: ByteMask, generate: (position: Code, self: Continuation) => void): Continuation {
    const callOf = (name: Code): Continuation => ({
      ...this.acceptIf((position) => code`${name}(text, ${position})`),
      firstBytes,
    });
    return callOf(
      this.define("step", (position, name) => {
        this.charge(1);
        generate(position, callOf(name));
      }),
    );
  }

  /** Adds a function of the text and a position, which gives `false` unless its body returns. */
  private define(hint: string, generate: (position: Code, name: Code) => void): Code {
    const name = this.builder.variable(hint);
    const { statements } = this.builder.captureOutside(() => generate(code`position`, name));
    const body = lines([code`const bytes = text.bytes, end = text.end;`, ...statements, code`return false;`]);
    this.functions.push(code`function ${name}(text, position) {\n${body}\n}`);
    return name;
  }

  private ifFound(positionOrNone: Code, generate: (position: Code) => void): void {
    const position = this.builder.constant("position", positionOrNone);
    this.builder.when(code`${position} >= 0`, () => generate(position));
  }

  /** Gives the registers their values back if the generated code fails. */
  private restoring(registers: readonly Code[], generate: () => void): void {
    const saved = registers.map((each) => this.builder.constant("saved", each));
    generate();
    this.builder.emit(...registers.map((each, index) => code`${each} = ${saved[index]};`));
  }

  private charge(steps: CodePart): void {
    const stop = this.builder.reference("giveUp", giveUp);
    this.builder.emit(code`if ((${register(STEPS_LEFT)} -= ${steps}) < 0) ${stop}();`);
  }

  private newRegister(): Code {
    return register(this.registerCount++);
  }

  private classOf(source: string): CharacterClass {
    return remembered(this.classes, source, () => new CharacterClass(source));
  }

  private classReference(source: string): Code {
    return this.builder.reference("set", this.classOf(source));
  }

  private maskOf(source: string): ByteMask {
    return remembered(this.masks, source, () => firstBytesOfClass(this.classOf(source)));
  }
}

function capturesIn(node: RegexNode): Code[] {
  return descendantsOf(node).flatMap((each) =>
    each.kind === "group" ? [0, 1].map((offset) => register(groupRegister(each.index) + offset)) : [],
  );
}
