import { internalError } from "../runtime/errors.js";

/**
 * A fragment of JavaScript. It can be made only from the literal text of a template, other fragments and
 * numbers, so no text from a query or its data can ever become source.
 */
class Fragment {
  // A private member makes the type nominal: an object that merely has a `text` is not Code.
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  get text(): string {
    return this.#text;
  }
}

export type Code = Fragment;
type CodePart = Code | number | bigint | boolean;

export function code(literal: TemplateStringsArray, ...parts: readonly CodePart[]): Code {
  let text = literal[0];
  for (let index = 0; index < parts.length; index++) {
    text += textOf(parts[index]) + literal[index + 1];
  }
  return new Fragment(text);
}

/** Code in parentheses, safe to nest in any expression. The printer drops those that are not needed. */
export function term(literal: TemplateStringsArray, ...parts: readonly CodePart[]): Code {
  return new Fragment(`(${code(literal, ...parts).text})`);
}

function textOf(part: CodePart): string {
  if (part instanceof Fragment) return part.text;
  switch (typeof part) {
    case "boolean":
      return String(part);
    case "bigint":
      return part < 0n ? `(${part}n)` : `${part}n`;
    case "number":
      return part < 0 || Object.is(part, -0) ? `(-${-part})` : String(part);
    default:
      throw internalError("Only code and numbers can be placed in generated code.");
  }
}

export function join(parts: readonly CodePart[], separator: Code = code`, `): Code {
  return new Fragment(parts.map(textOf).join(separator.text));
}

export function lines(statements: readonly Code[]): Code {
  return join(statements, code`\n`);
}

const NAME_HINT = /^[a-z][A-Za-z0-9]*$/;

/** A variable's name. The hint is a word from our own source, never from a query. */
export function identifier(hint: string, serial: number): Code {
  return new Fragment(`${plainWord(hint)}_${serial}`);
}

/** The name of a field of one of the runtime's records. */
export function fieldName(name: string): Code {
  return new Fragment(plainWord(name));
}

function plainWord(name: string): string {
  if (!NAME_HINT.test(name)) throw internalError("A name in generated code must be a plain word.");
  return name;
}

const VARIABLE = /\b[a-z][A-Za-z0-9]*_\d+\b/g;

/** The variables that the code mentions, each once. */
export function variablesIn(fragment: Code): Code[] {
  return [...new Set(fragment.text.match(VARIABLE))].map((name) => new Fragment(name));
}

/** Whether repeating the code costs nothing: it is a variable or a literal. */
export function isAtomic(fragment: Code): boolean {
  return fragment.text.length < 64 && /^(\(-[\w.]+\)|[\w.]+|"")$/.test(fragment.text);
}

/** Whether the code is a few machine instructions: it handles no string and no object. */
export function isCheap(fragment: Code): boolean {
  return !/\b(reader|pattern)_\d+\.\w+\(|runtime\.(entryEquals|compareValues)/.test(fragment.text);
}

export const TRUE = code`true`;
export const FALSE = code`false`;

/** What each negation negates, so that two cancel. */
const NEGATED = new WeakMap<Code, Code>();
const SIMPLE_EQUALITY = /^\(([\w[\]]+) ([=!]==) ([\w[\]]+)\)$/;

export function not(condition: Code): Code {
  if (condition === TRUE) return FALSE;
  if (condition === FALSE) return TRUE;
  const operand = NEGATED.get(condition);
  if (operand !== undefined) return operand;
  const equality = SIMPLE_EQUALITY.exec(condition.text);
  if (equality === null) {
    const negation = term`!${condition}`;
    NEGATED.set(negation, condition);
    return negation;
  }
  return new Fragment(`(${equality[1]} ${equality[2] === "===" ? "!==" : "==="} ${equality[3]})`);
}

export function allOf(conditions: readonly Code[]): Code {
  return connect(conditions, code` && `, TRUE, FALSE);
}

export function anyOf(conditions: readonly Code[]): Code {
  return connect(conditions, code` || `, FALSE, TRUE);
}

function connect(conditions: readonly Code[], operator: Code, neutral: Code, decisive: Code): Code {
  if (conditions.includes(decisive)) return decisive;
  const open = [...new Set(conditions)].filter((condition) => condition !== neutral);
  if (open.length <= 1) return open[0] ?? neutral;
  return term`${join(open, operator)}`;
}

export function choose(condition: Code, ifTrue: CodePart, ifFalse: CodePart): Code {
  if (condition === TRUE) return code`${ifTrue}`;
  return condition === FALSE ? code`${ifFalse}` : term`${condition} ? ${ifTrue} : ${ifFalse}`;
}
