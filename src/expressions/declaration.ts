/**
 * A function is declared once, with `scalar`, `generator`, `aggregate` or `windowFunction`, and exported from
 * its family's folder. The registry, `tungstite/functions`, the reference page and the example tests follow.
 */
import type { CodeBuilder } from "../../codegen/builder.js";
import type { Code } from "../../codegen/code.js";
import type { Operand } from "../../codegen/operand.js";
import type { Range } from "../../codegen/range.js";
import type { QueryError } from "../../runtime/errors.js";
import type { Picking, Ranking } from "../../runtime/kernels/windows/positions.js";
import type { ListBuffer } from "../../runtime/scalars/collections/list-buffer.js";
import type { StringView } from "../../runtime/scalars/strings/views/string-view.js";
import type { NonNullValue, Value } from "../../runtime/values.js";
import type { DataType } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import type { Expression } from "./expression.js";
import type { Gathering } from "./gathering.js";
import type { ParameterSpec } from "./parameters.js";

export interface Signature {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** One sentence, or two. */
  readonly doc: string;
  /** What follows SELECT, and what the shell prints for it: tabs between columns, line breaks between rows. */
  readonly examples: readonly (readonly [query: string, result: string])[];
  readonly parameters: Readonly<Record<string, ParameterSpec>>;
  /** Casts that depend on several arguments, such as to a common type. It runs before `parameters` apply, and sees no lambda. */
  readonly coerce?: (args: readonly Expression[], settings: Settings, name: string) => readonly Expression[];
  /** The generated column name, where it is not `name(arguments)`. */
  readonly format?: (args: readonly string[], name: string) => string;
  /**
   * Spark replaces the call, or learns that it is constant, only after it has checked the arguments of a query. So it is
   * refused where an argument must be a constant: always, or only if its own first argument is a BINARY.
   */
  readonly foldsLate?: boolean | "onBinary";
  /** Those of its names that may be written without parentheses. */
  readonly bareNames?: readonly string[];
  /** The function serves the engine or a piece of syntax, and is not listed. */
  readonly internal?: boolean;
}

/** One call, as `bind` sees it. A worker binds again from these facts, so `bind` may depend on nothing else. */
export interface CallSite {
  /** The name or alias that was written, in lower case. */
  readonly name: string;
  readonly types: readonly DataType[];
  readonly nullables: readonly boolean[];
  readonly settings: Settings;
  /** For an aggregate: IGNORE NULLS (true) or RESPECT NULLS (false), if either was written. */
  readonly ignoreNulls: boolean | undefined;
  /** For an aggregate: the directions of WITHIN GROUP, whose keys follow the arguments. */
  readonly ordering: readonly SortDirection[];
  /** The argument's value if it is the same on every row, for work that can be done once. Only `bind` itself may ask. */
  constant(index: number): Value | undefined;
  /** The value of an argument that must be constant; if it is not, `refusal`, or else DATATYPE_MISMATCH.NON_FOLDABLE_INPUT. */
  requireConstant(index: number, refusal?: () => QueryError): Value;
}

export interface SortDirection {
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

/** What `generate` works with. The operands are not NULL, unless the function `acceptsNulls`. */
export interface InlineSite {
  readonly builder: CodeBuilder;
  readonly operands: readonly Operand[];
  readonly types: readonly DataType[];
  /** The lambda at this position, as a way to emit its body in place; `undefined` if it has to be called. */
  lambda(position: number): ((...args: Operand[]) => Operand) | undefined;
  /** Emits a call of `evaluate`, for the rare case that the inline code leaves to it. */
  callEvaluate(operands: readonly Operand[]): Operand;
  callOnBytes(operands: readonly Operand[]): Operand;
  /** Emits a call of `evaluate` where `condition` holds, to raise the error that the interpreter raises. */
  failWhen(condition: Code, operands: readonly Operand[]): void;
  /** One of the implementation's `helpers`. */
  helper(name: string): Code;
}

export interface GeneratedRows {
  /** 0 for a NULL argument. */
  readonly count: Code;
  field(row: Code, position: number): Operand;
}

/** Takes exact values, whose types the declaration's parameters settle. */
type Evaluate<Result> = (...args: never[]) => Result;

export type Implementation = {
  readonly returns: DataType;
  /** Without this, a NULL argument makes the result NULL and `evaluate` never sees it. */
  readonly acceptsNulls?: boolean;
  /** The arguments are evaluated from the last to the first, which settles whose NULL hides whose error. */
  readonly lastFirst?: boolean;
  /**
   * `evaluate` on UTF-8 bytes, which stages call in its place. It takes a `StringView` for each STRING or BINARY. For
   * such a result it takes one more, first, which it fills and returns; for an array of strings, none NULL, a `ListBuffer`.
   */
  readonly onBytes?: Evaluate<Value | StringView | ListBuffer | undefined> | undefined;
  /** `onBytes` handles the everyday cases only, and leaves the others to `evaluate` by returning `undefined`. */
  readonly mayDecline?: boolean;
  /** Inline code for a hot primitive. Where it is absent or declines, the stage calls `onBytes` or `evaluate`. */
  readonly generate?: ((site: InlineSite) => Operand | undefined) | undefined;
  /** The inline code runs over a whole argument, so a stage must look at the clock between rows. */
  readonly loops?: boolean;
  /** For a generator whose later arguments are constant: its rows, read from the first in place of the array that `evaluate` makes. */
  readonly unnest?: (builder: CodeBuilder, argument: Operand) => GeneratedRows;
  /** Functions and lookup structures for `generate`. */
  readonly helpers?: Readonly<Record<string, unknown>>;
  /** The generated column name, where the types of the arguments decide it. */
  readonly format?: Signature["format"];
} & (
  | { readonly evaluate: Evaluate<NonNullValue>; readonly nullable?: false }
  /** `nullable` says whether `evaluate` can return NULL. */
  | { readonly evaluate: Evaluate<Value>; readonly nullable: boolean }
);

/** The part of an implementation that only stages use. It is empty where they call `evaluate`. */
export type InlineCode = Pick<Implementation, "generate" | "helpers" | "loops">;

interface ScalarTraits extends Signature {
  /** "query": one value for a whole query, as `now()`. "row": another value on every row, as `rand()`. */
  readonly volatility?: "query" | "row";
  /**
   * When a call raises an error in ANSI mode, for the rules that keep dropped rows from it. "onOrdinaryData" is for
   * what queries usually guard, such as parsing text. Without this it is taken to be able to fail, but seldom.
   */
  readonly fails?: "never" | "onOverflow" | "onZeroDivisor" | "onOrdinaryData";
  /** The order of the arguments does not matter; and if it is "associative", nor does that of nested calls. */
  readonly commutes?: "pairwise" | "associative";
  /** The user's own closure: never run ahead of the query, nor on another thread. */
  readonly userDefined?: boolean;
}

type Rewrite = (args: readonly Expression[], settings: Settings, name: string) => Expression;

export interface ScalarDeclaration extends ScalarTraits {
  /** A generator returns ARRAY<STRUCT<...>>: its rows, under their default column names. NULL means none. */
  readonly kind: "scalar" | "generator";
  readonly bind: (call: CallSite) => Implementation;
}

/** A function that is another expression under a name of its own. */
export interface RewriteDeclaration extends Signature {
  readonly kind: "rewrite";
  /** The column is named after the replacement, for a function that only chooses between others. */
  readonly namedByReplacement?: boolean;
  readonly rewrite: Rewrite;
}

/** The folds that a stage runs in typed arrays, without calling the aggregator. "tally" counts where a condition holds. */
export type InlineFold = "count" | "tally" | "sum" | "average" | "min" | "max" | "and" | "or" | "xor";

/**
 * A state that a stage can spread over typed arrays, and so needs no object for each group. It is a record of
 * "doubles", the first of which is 0 until a row comes; or the first argument in one row: the "first", the "last", or
 * the last of those whose second argument is the "least" or the "greatest".
 */
export type FlatState = "doubles" | "first" | "last" | "least" | "greatest";

/** What a running total must stay within, after every row. */
export interface TotalLimit {
  readonly range: Range;
  /** A total that leaves the range gives NULL, and no error. */
  readonly givesNull: boolean;
}

/** The state is plain data, so that it can be posted between threads. `update` and `merge` may change it. */
export interface Aggregator<State = unknown> {
  readonly returns: DataType;
  readonly nullable: boolean;
  /** Without this, a row with a NULL argument is skipped. */
  readonly acceptsNulls?: boolean;
  readonly inline?: InlineFold | undefined;
  readonly flatState?: FlatState;
  readonly gathering?: Gathering | undefined;
  /** For an inline sum or average. */
  readonly totalLimit?: TotalLimit;
  /** What takes this one's place under GROUP BY, and over a window, where Spark computes otherwise there. */
  readonly inGroups?: Aggregator<State>;
  readonly overWindow?: Aggregator<State>;
  /** Set if the state holds an item for each row. Unless they are gathered, posting them costs more than a second thread saves. */
  readonly listsRows?: boolean;
  /** Its window can have neither an ORDER BY nor a frame. */
  readonly needsWholePartition?: boolean;
  /** Spells the call and its WITHIN GROUP, whose keys end `args`, where that depends on how it was bound. */
  readonly format?: ((args: readonly string[]) => string) | undefined;
  initial(): State;
  update(state: State, ...args: never[]): State;
  /** `later` covers rows that come after those of `state`. It must not be changed, or kept if `state` may be. */
  merge(state: State, later: State): State;
  /** Leaves the state fit for more updates, and shares nothing with it that they would change. */
  result(state: State): Value;
}

export interface AggregateDeclaration extends Signature {
  readonly kind: "aggregate";
  readonly allowsIgnoreNulls?: boolean;
  readonly withinGroup?: "optional" | "required";
  /** What the keys of WITHIN GROUP are cast to. */
  readonly orderingKey?: ParameterSpec;
  /** Throws if this call cannot take DISTINCT. */
  readonly checkDistinct?: (args: readonly Expression[], orderingKeys: readonly Expression[]) => void;
  readonly bind: (call: CallSite) => Aggregator;
}

/** One sorted partition, with its rows numbered from 0. */
export interface WindowPartition {
  readonly size: number;
  argument(index: number, row: number): Value;
  /** The rows that tie with `row` in the window's order, the end excluded. */
  peersStart(row: number): number;
  peersEnd(row: number): number;
  frameStart(row: number): number;
  frameEnd(row: number): number;
}

export interface WindowImplementation {
  readonly returns: DataType;
  readonly nullable: boolean;
  /** Spells the call, where that depends on how it was bound. */
  readonly format?: (args: readonly string[]) => string;
  /** The frame that Spark shows, if the function takes none: up to the row's peers, or the one row at an offset. By default, up to the row. */
  readonly impliedFrame?: "peers" | { readonly offset: number };
  /** What the compiled path may run in typed arrays, without calling `open`. */
  readonly inline?: Ranking | Picking | undefined;
  /** Returns a function that is called once for each row, in order. */
  open(partition: WindowPartition): (row: number) => Value;
}

export interface WindowDeclaration extends Signature {
  readonly kind: "window";
  readonly allowsIgnoreNulls?: boolean;
  /** Whether the function looks at the frame. If not, writing one is an error. */
  readonly usesFrame?: boolean;
  readonly bind: (call: CallSite) => WindowImplementation;
}

export type Declaration = ScalarDeclaration | RewriteDeclaration | AggregateDeclaration | WindowDeclaration;

/** A function with one implementation gives it in place; one that depends on its call gives `bind`. */
export function scalar(
  spec: ScalarTraits & (Implementation | Pick<ScalarDeclaration, "bind">),
): ScalarDeclaration {
  return { ...spec, kind: "scalar", bind: "bind" in spec ? spec.bind : () => spec };
}

export function generator(spec: Omit<ScalarDeclaration, "kind">): ScalarDeclaration {
  return { ...spec, kind: "generator" };
}

export function rewritten(spec: Omit<RewriteDeclaration, "kind">): RewriteDeclaration {
  return { ...spec, kind: "rewrite" };
}

export function aggregate(spec: Omit<AggregateDeclaration, "kind">): AggregateDeclaration {
  return { ...spec, kind: "aggregate" };
}

export function windowFunction(spec: Omit<WindowDeclaration, "kind">): WindowDeclaration {
  return { ...spec, kind: "window" };
}
