import { makeScratch, type Scratch } from "../runtime/stages/scratch.js";
import { type Block, code, type Code, FALSE, join, lines, TRUE, Variable, variablesIn } from "./code.js";
import type { Operand } from "./operand.js";

/** A value that generated code needs but must not spell out: a string, a pattern, a function, a table. */
export interface Reference {
  readonly value: unknown;
  /** For a value that cannot be posted to a worker: plain data from which the worker makes its own. */
  readonly recipe?: unknown;
}

/** Statements that were generated but not yet placed, and what generating them returned. */
export interface Captured<Result> {
  readonly statements: readonly Code[];
  readonly result: Result;
}

/** A generated module, with what only its listing for people needs. */
export interface Listing {
  readonly source: Code;
  /** By the numbers that mark their places in the source. */
  readonly comments: readonly (() => string)[];
}

interface Scope {
  isOpen: boolean;
  readonly parent: Scope | undefined;
  readonly statements: Code[];
  readonly known: Map<string, Operand>;
}

/**
 * Builds the body of one generated function. Its scopes follow the blocks of the code, so an operand that is
 * remembered inside a branch is forgotten where the branch ends, and nothing is ever hoisted out of one.
 */
export class CodeBuilder {
  readonly references: Reference[] = [];
  private readonly functions: Code[] = [];
  private readonly referenceVariables = new Map<unknown, Code>();
  private readonly referenceLoads = new Map<Code, Code>();
  private readonly comments: (() => string)[] = [];
  private readonly preamble: Code[] = [];
  private readonly serials = new Map<string, number>();
  private readonly outermost = scopeUnder(undefined);
  private scope = this.outermost;
  /** Whether the code that is being generated may hold a pause. */
  canPause = false;
  /** Whether it holds one, which makes the function a generator. */
  hasPauses = false;

  /** A name for the caller to declare in the current block. */
  variable(hint: string): Code {
    return this.variableIn(this.scope, hint);
  }

  private variableIn(block: Block, hint: string): Code {
    const serial = this.serials.get(hint) ?? 0;
    this.serials.set(hint, serial + 1);
    return new Variable(hint, serial, block);
  }

  /** Has the listing call a variable by this name, which may come from the query. The first name stays. */
  label(variable: Code, name: string): Code {
    if (variable instanceof Variable) variable.label ??= name;
    return variable;
  }

  /** Has the listing show a comment here, which may come from the query. The source gets only its number. */
  comment(describe: () => string): void {
    this.emit(code`/*${this.comments.push(describe) - 1}*/`);
  }

  emit(...statements: readonly Code[]): void {
    for (const statement of statements) this.scope.statements.push(statement);
  }

  /** Evaluates `value` here, once, and returns a name for it. */
  constant(hint: string, value: Code): Code {
    const name = this.variable(hint);
    this.emit(code`const ${name} = ${value};`);
    return name;
  }

  /** Like `constant`, for a value without effects: one that is cheap to repeat needs no name. */
  reusable(hint: string, value: Code): Code {
    return value.isAtomic ? value : this.constant(hint, value);
  }

  mutable(hint: string, initial: Code): Code {
    const name = this.variable(hint);
    this.emit(code`let ${name} = ${initial};`);
    return name;
  }

  /** Declares a variable at the top of the function, outside every loop. */
  hoist(hint: string, initial: Code, keyword: Code = code`const`): Code {
    const name = this.variableIn(this.outermost, hint);
    this.preamble.push(code`${keyword} ${name} = ${initial};`);
    return name;
  }

  reference(hint: string, value: unknown, recipe?: unknown): Code {
    const isObject = typeof value === "object" || typeof value === "function";
    const existing = isObject ? this.referenceVariables.get(value) : undefined;
    if (existing !== undefined) return existing;
    const name = this.variableIn(MODULE, hint);
    this.referenceLoads.set(name, code`const ${name} = references[${this.references.length}];`);
    this.references.push({ value, recipe });
    if (isObject) this.referenceVariables.set(value, name);
    return name;
  }

  /** A name for an object that only this place in the code uses, or only the places that give the same `key`. */
  scratch(hint: string, description: Scratch, key?: string): Code {
    const name =
      this.referenceVariables.get(key) ?? this.reference(hint, makeScratch(description), description);
    if (key !== undefined) this.referenceVariables.set(key, name);
    return name;
  }

  /** A reference to what a runtime function makes of `value`, on whichever thread runs the code. */
  derivedReference(hint: string, derive: Code, value: object): Code {
    const source = this.reference(`${hint}Source`, value);
    const key = code`${derive}(${source})`.text;
    const existing = this.referenceVariables.get(key);
    if (existing !== undefined) return existing;
    const name = this.variableIn(MODULE, hint);
    const index = this.references.findIndex((reference) => reference.value === value);
    this.referenceLoads.set(name, code`const ${name} = ${derive}(references[${index}]);`);
    this.referenceVariables.set(key, name);
    return name;
  }

  /** An int32 that follows from the data. Kept out of the source, it lets other data reuse the compiled code. */
  tunable(hint: string, value: number): Code {
    const reference = this.reference(`${hint}Value`, value);
    return this.hoist(hint, value === (value | 0) ? code`${reference} | 0` : code`+${reference}`);
  }

  capture<Result>(generate: () => Result): Captured<Result> {
    return this.captureUnder(this.scope, generate);
  }

  /** Captures code for another place in the function, where nothing that is remembered here is in scope. */
  captureOutside<Result>(generate: () => Result): Captured<Result> {
    return this.captureUnder(undefined, generate);
  }

  private captureUnder<Result>(parent: Scope | undefined, generate: () => Result): Captured<Result> {
    const outer = this.scope;
    const scope = scopeUnder(parent);
    this.scope = scope;
    try {
      return { result: generate(), statements: scope.statements };
    } finally {
      scope.isOpen = false;
      this.scope = outer;
    }
  }

  /** Emits `head { ... }`. */
  block<Result>(head: Code, generate: () => Result): Result {
    const { statements, result } = this.capture(generate);
    this.emit(code`${head} {\n${lines(statements)}\n}`);
    return result;
  }

  /** Emits `if (condition) { ... }`, or less where the condition is a constant. */
  when(condition: Code, generate: () => void): void {
    if (condition === TRUE) generate();
    else if (condition !== FALSE) this.block(code`if (${condition})`, generate);
  }

  /** Generates code that may hold pauses, or must not. */
  pausable<Result>(canPause: boolean, generate: () => Result): Result {
    const outer = this.canPause;
    this.canPause = canPause;
    const result = generate();
    this.canPause = outer;
    return result;
  }

  /** Lets the thread do something else here, if the function has run for long and may pause. */
  pause(): void {
    if (!this.canPause) return;
    this.hasPauses = true;
    this.emit(code`if (runtime.unchecked[0]-- <= 0 && !runtime.hasTimeLeft()) yield;`);
  }

  remember(key: string, operand: Operand): void {
    this.scope.known.set(key, operand);
  }

  recall(key: string): Operand | undefined {
    for (let scope: Scope | undefined = this.scope; scope !== undefined; scope = scope.parent) {
      const operand = scope.known.get(key);
      if (operand !== undefined) return operand;
    }
    return undefined;
  }

  /**
   * Moves statements to a function of their own and returns a call of it, since V8 optimises no function
   * above 61,440 bytes of bytecode. They may read outer variables, but not assign them.
   */
  outline(hint: string, statements: readonly Code[]): Code {
    const body = lines(statements);
    const parameters = variablesIn(body).filter(({ block }) => block.isOpen);
    const name = this.variableIn(MODULE, `${hint}Part`);
    const signature = code`${name}(${join([code`references`, ...parameters])})`;
    const pauses = this.canPause && this.hasPauses;
    this.functions.push(code`${functionKeyword(pauses)} ${signature} {\n${this.withReferenceLoads(body)}\n}`);
    return pauses ? code`(yield* ${signature})` : signature;
  }

  /** A module that returns the function. Its first parameter is `references`. */
  finish(name: Code, parameters: Code): Listing {
    const body = this.withReferenceLoads(lines([...this.preamble, ...this.scope.statements]));
    const source = lines([
      ...this.functions,
      code`return ${functionKeyword(this.hasPauses)} ${name}(references, ${parameters}) {\n${body}\n};`,
    ]);
    return { source, comments: this.comments };
  }

  private withReferenceLoads(body: Code): Code {
    const loads = variablesIn(body).flatMap((variable) => this.referenceLoads.get(variable) ?? []);
    return lines([...loads, body]);
  }
}

/** Where the names lie that every function can have by itself: references, and other functions. */
const MODULE: Block = { isOpen: false };

function functionKeyword(isGenerator: boolean): Code {
  return isGenerator ? code`function*` : code`function`;
}

function scopeUnder(parent: Scope | undefined): Scope {
  return { isOpen: true, parent, statements: [], known: new Map() };
}
