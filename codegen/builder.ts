import { type Code, code, FALSE, identifier, isAtomic, join, lines, TRUE, variablesIn } from "./code.js";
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

interface Scope {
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
  private readonly referenceLoads = new Map<string, Code>();
  private readonly preamble: Code[] = [];
  private readonly serials = new Map<string, number>();
  private scope: Scope = { parent: undefined, statements: [], known: new Map() };

  variable(hint: string): Code {
    const serial = this.serials.get(hint) ?? 0;
    this.serials.set(hint, serial + 1);
    return identifier(hint, serial);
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
    return isAtomic(value) ? value : this.constant(hint, value);
  }

  mutable(hint: string, initial: Code): Code {
    const name = this.variable(hint);
    this.emit(code`let ${name} = ${initial};`);
    return name;
  }

  /** Declares a variable at the top of the function, outside every loop. */
  hoist(hint: string, initial: Code, keyword: Code = code`const`): Code {
    const name = this.variable(hint);
    this.preamble.push(code`${keyword} ${name} = ${initial};`);
    return name;
  }

  reference(hint: string, value: unknown, recipe?: unknown): Code {
    const isObject = typeof value === "object" || typeof value === "function";
    const existing = isObject ? this.referenceVariables.get(value) : undefined;
    if (existing !== undefined) return existing;
    const name = this.variable(hint);
    this.referenceLoads.set(name.text, code`const ${name} = references[${this.references.length}];`);
    this.references.push({ value, recipe });
    if (isObject) this.referenceVariables.set(value, name);
    return name;
  }

  /** A reference to what a runtime function makes of `value`, on whichever thread runs the code. */
  derivedReference(hint: string, derive: Code, value: object): Code {
    const source = this.reference(`${hint}Source`, value);
    const key = code`${derive}(${source})`.text;
    const existing = this.referenceVariables.get(key);
    if (existing !== undefined) return existing;
    const name = this.variable(hint);
    const index = this.references.findIndex((reference) => reference.value === value);
    this.referenceLoads.set(name.text, code`const ${name} = ${derive}(references[${index}]);`);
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
    const scope: Scope = { parent, statements: [], known: new Map() };
    this.scope = scope;
    try {
      return { result: generate(), statements: scope.statements };
    } finally {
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
    const declared = new Set(body.text.match(DECLARED_NAME));
    const parameters = variablesIn(body).filter(
      ({ text }) => !declared.has(text) && !this.referenceLoads.has(text) && !OUTLINED_NAME.test(text),
    );
    const name = this.variable(`${hint}Part`);
    const signature = code`${name}(${join([code`references`, ...parameters])})`;
    this.functions.push(code`function ${signature} {\n${this.withReferenceLoads(body)}\n}`);
    return signature;
  }

  /** The source of a module that returns the function. Its first parameter is `references`. */
  finish(name: Code, parameters: Code): Code {
    const body = this.withReferenceLoads(lines([...this.preamble, ...this.scope.statements]));
    return lines([
      ...this.functions,
      code`return function ${name}(references, ${parameters}) {\n${body}\n};`,
    ]);
  }

  private withReferenceLoads(body: Code): Code {
    const loads = variablesIn(body).flatMap(({ text }) => this.referenceLoads.get(text) ?? []);
    return lines([...loads, body]);
  }
}

/** A name that a declaration, an arrow function's parameter list or a label introduces. */
const DECLARED_NAME = /\b(?:(?<=\b(?:const|let|break) )\w+|\w+\b(?=(?:, \w+)*\) =>|: \{))/g;
const OUTLINED_NAME = /Part_\d+$/;
