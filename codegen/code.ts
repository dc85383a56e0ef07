import { internalError } from "../runtime/errors.js";

type Constant = number | bigint | boolean;

/** What is known of a fragment, so that nothing has to read its text. */
interface Traits {
  /** The fragments in it that are, or mention, a variable. */
  readonly parts: readonly Fragment[];
  /** Roughly the machine instructions that it takes, beyond its plain operators. */
  readonly cost: number;
  /** Whether repeating it costs nothing: it is a variable, a literal or a fixed name. */
  readonly isAtomic: boolean;
  readonly constant?: Constant;
  /** For a negation, the condition that it negates. */
  readonly negated?: Fragment;
  /** For an integer beyond 32 bits, the same value in int32 words, where they are at hand. */
  readonly words?: readonly Fragment[];
}

const NO_PARTS: readonly Fragment[] = [];
const ATOM: Traits = { parts: NO_PARTS, cost: 0, isAtomic: true };

/**
 * A fragment of JavaScript. It can be made only from the literal text of a template, other fragments and
 * numbers, so no text from a query or its data can ever become source.
 */
class Fragment {
  // A private member makes the type nominal: an object that merely has a `text` is not Code.
  readonly #text: string;
  readonly parts: readonly Fragment[];
  readonly cost: number;
  readonly isAtomic: boolean;
  /** The value, if the fragment is a literal. */
  readonly constant: Constant | undefined;
  readonly negated: Fragment | undefined;
  readonly words: readonly Fragment[] | undefined;

  constructor(text: string, traits: Traits) {
    this.#text = text;
    this.parts = traits.parts;
    this.cost = traits.cost;
    this.isAtomic = traits.isAtomic;
    this.constant = traits.constant;
    this.negated = traits.negated;
    this.words = traits.words;
  }

  get text(): string {
    return this.#text;
  }
}

export type Code = Fragment;
export type CodePart = Code | Constant;

/** The block that a variable is declared in. It is open while its code is being generated. */
export interface Block {
  readonly isOpen: boolean;
}

export class Variable extends Fragment {
  /** What a listing calls it, such as its column's name. It is no part of the source. */
  label: string | undefined = undefined;

  /** The hint is a word from our own source, never from a query. */
  constructor(
    readonly hint: string,
    serial: number,
    readonly block: Block,
  ) {
    super(`${plainWord(hint)}_${serial}`, ATOM);
  }
}

export function code(literal: TemplateStringsArray, ...parts: readonly CodePart[]): Code {
  const isOnePart = parts.length === 1 && literal[0] === "" && literal[1] === "";
  return isOnePart ? fragmentOf(parts[0]) : compose(parts, (index) => literal[index]);
}

/** Code in parentheses, safe to nest in any expression. The printer drops those that are not needed. */
export function term(literal: TemplateStringsArray, ...parts: readonly CodePart[]): Code {
  const inner = code(literal, ...parts);
  return inner instanceof Variable ? inner : new Fragment(`(${inner.text})`, inner);
}

export function join(parts: readonly CodePart[], separator: Code = code`, `): Code {
  if (parts.length === 1) return fragmentOf(parts[0]);
  return compose(parts, (index) => (index === 0 || index === parts.length ? "" : separator.text));
}

export function lines(statements: readonly Code[]): Code {
  return join(statements, code`\n`);
}

export function withWords(value: Code, words: readonly Code[]): Code {
  return new Fragment(value.text, { parts: [value], cost: value.cost, isAtomic: value.isAtomic, words });
}

const CALL_COST = 20;

/** A call of a function that V8 cannot be trusted to reduce to a few instructions, such as one on strings. */
export function invoke(callee: Code, ...args: readonly CodePart[]): Code {
  const { text, parts, cost } = code`${callee}(${join(args)})`;
  return new Fragment(text, { parts, cost: cost + CALL_COST, isAtomic: false });
}

/** Whether the code is a few machine instructions. */
export function isCheap({ cost }: Code): boolean {
  return cost < CALL_COST;
}

/** `textBefore` gives what stands before each part, and at last what follows them. */
function compose(parts: readonly CodePart[], textBefore: (index: number) => string): Code {
  let text = textBefore(0);
  let cost = 0;
  const withVariables: Fragment[] = [];
  for (let index = 0; index < parts.length; index++) {
    const part = fragmentOf(parts[index]);
    text += part.text + textBefore(index + 1);
    cost += part.cost;
    if (part.parts.length > 0 || part instanceof Variable) withVariables.push(part);
  }
  return new Fragment(text, { parts: withVariables, cost, isAtomic: parts.length === 0 });
}

function fragmentOf(part: CodePart): Code {
  if (part instanceof Fragment) return part;
  return new Fragment(literalText(part), { parts: NO_PARTS, cost: 0, isAtomic: true, constant: part });
}

function literalText(constant: Constant): string {
  switch (typeof constant) {
    case "boolean":
      return String(constant);
    case "bigint":
      return constant < 0n ? `(${constant}n)` : `${constant}n`;
    case "number":
      return constant < 0 || Object.is(constant, -0) ? `(-${-constant})` : String(constant);
    default:
      throw internalError("Only code and numbers can be placed in generated code.");
  }
}

/** The name of a function, or of a field of one of the runtime's records. */
export function identifier(name: string): Code {
  return new Fragment(plainWord(name), ATOM);
}

function plainWord(name: string): string {
  if (!/^[a-z][A-Za-z0-9]*$/.test(name)) {
    throw internalError("A name in generated code must be a plain word.");
  }
  return name;
}

/** The variables that the code mentions, each once, in the order of their first mention. */
export function variablesIn(root: Code): Variable[] {
  const variables: Variable[] = [];
  const seen = new Set<Fragment>();
  const pending = [root];
  for (let fragment = pending.pop(); fragment !== undefined; fragment = pending.pop()) {
    if (seen.has(fragment)) continue;
    seen.add(fragment);
    if (fragment instanceof Variable) variables.push(fragment);
    for (let index = fragment.parts.length - 1; index >= 0; index--) pending.push(fragment.parts[index]);
  }
  return variables;
}

export const TRUE = code`${true}`;
export const FALSE = code`${false}`;

export function not(condition: Code): Code {
  if (condition === TRUE) return FALSE;
  if (condition === FALSE) return TRUE;
  if (condition.negated !== undefined) return condition.negated;
  const { text, parts, cost } = term`!${condition}`;
  return new Fragment(text, { parts, cost, isAtomic: false, negated: condition });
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
